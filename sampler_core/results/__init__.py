"""The one shape that every analysis gives its answer in."""
