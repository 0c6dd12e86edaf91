"""The worker: it claims a job's row, renews a lease while it works, and commits only if it still holds the lease."""
