"""Rows of cells: the separator, the header, and what the names of columns mean."""
