"""The processes of a running service: a supervisor, gunicorn and a job worker."""
