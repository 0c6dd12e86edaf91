"""Where things are kept: tables, packed readings, the artifact store and the job queue."""
