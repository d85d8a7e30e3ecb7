"""What the page and the reports draw and list: bounded views of a graph and a result, as JSON."""
