"""Sweeps: one analysis at several values of a parameter, its own or that of the generator that made the graph."""
