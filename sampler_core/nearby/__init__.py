"""What lies around a few nodes, found at once whatever the size of the graph."""
