"""Background work. The database is the truth about a job, and the broker only wakes workers."""
