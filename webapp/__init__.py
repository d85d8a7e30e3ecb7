"""The Walkscope server and command line. Not a library: use `sampler_core`, or the REST API."""

import atexit
import gc

# Imports and Numba's compiler make millions of objects that stay. Searching them for garbage at Python's usual pace
# takes a fifth of a start, and the search at the exit takes longer than a small run.
gc.set_threshold(50_000)
atexit.register(gc.freeze)
