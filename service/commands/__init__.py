"""The subcommands, other than those that run the service."""
