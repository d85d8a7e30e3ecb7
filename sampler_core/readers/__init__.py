"""From a file to a Graph, with every guess shown and every line accounted for."""
