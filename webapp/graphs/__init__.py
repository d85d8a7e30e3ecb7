"""Stored graphs: uploaded, pasted, generated or built in."""
