"""Graphs as compressed rows, with their labels, node columns, storage and layout."""
