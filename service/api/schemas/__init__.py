"""The shape of every request and reply. ``openapi.yaml`` is generated from these."""
