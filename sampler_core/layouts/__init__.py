"""Where to draw each node of a graph. The same graph always gets the same picture, on any number of threads."""
