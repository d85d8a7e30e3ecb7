"""Graphs as compressed rows, with their labels, node columns and storage."""
