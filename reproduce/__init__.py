"""The experiments of the five sources, run again with the library."""
