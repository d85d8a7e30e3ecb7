"""What the page and the reports draw and list: the map of a graph, and the columns, walks and ranking of a run."""
