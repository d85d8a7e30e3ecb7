"""What all analyses share: random streams, moves, couplings, traces, and the driver that plans and pools repeats."""
