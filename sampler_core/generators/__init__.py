"""Synthetic graphs and potential landscapes."""
