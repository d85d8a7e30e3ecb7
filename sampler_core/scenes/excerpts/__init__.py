"""The JSON of the `view/` routes: a graph or a run, cut down to a few thousand nodes of its map."""
