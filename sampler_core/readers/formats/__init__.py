"""One module a format. Each has `read(source, context)`, which gives a Draft."""
