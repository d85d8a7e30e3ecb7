"""Runs of an analysis on a stored graph."""
