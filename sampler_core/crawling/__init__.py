"""Answering questions about a graph that can only be asked about, one node at a time."""
