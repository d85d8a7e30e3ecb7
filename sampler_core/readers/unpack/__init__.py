"""From a path to the bytes of one file, out of any compression and archives."""
