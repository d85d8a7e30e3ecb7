"""What a crawl can find out: for each analysis, its parameters, its walkers and its answer."""
