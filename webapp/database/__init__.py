"""Connections to the database, and upgrades of its schema."""
