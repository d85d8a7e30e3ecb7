"""The walkers themselves: their random streams, moves and couplings, the loops that drive them, and their traces."""
