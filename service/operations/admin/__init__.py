"""The installation as a whole: backups and health."""
