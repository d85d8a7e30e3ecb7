"""Everything that one machine needs, started and stopped by one command."""
