"""The Walkscope server and command line. Not a library: use `sampler_core`, or the REST API."""
