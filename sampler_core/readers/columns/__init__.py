"""Which columns of a table hold the ends, the weight and the direction of its edges."""
