"""The things that a crawl can ask: a user's own code, a table of edges, a wiki."""
