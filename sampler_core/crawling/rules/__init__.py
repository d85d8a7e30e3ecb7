"""How the walkers of a crawl move. Waiting on the source is the whole cost, so these rules are plain Python."""
