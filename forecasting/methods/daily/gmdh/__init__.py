"""Abdel-Aal's abductive networks."""
