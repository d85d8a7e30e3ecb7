"""From what a format found to a Graph: weights, repeats, direction, and the nodes' names and columns."""
