"""The use cases, shared by the API, the jobs and the command line. Nothing here knows of HTTP."""
