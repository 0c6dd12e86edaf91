"""The tree, the local network and their combination (Rajagopalan, 1993)."""
