"""Where to draw the nodes of a graph of up to some thousands. The same graph always gets the same picture."""
