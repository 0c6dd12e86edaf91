"""The tables of keys and of the audit log."""
