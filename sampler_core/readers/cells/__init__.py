"""Cells as spans of bytes, and the kernels that split them and turn them into numbers and nodes."""
