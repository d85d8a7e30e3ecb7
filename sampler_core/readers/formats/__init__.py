"""One module a format. Each has `read`, which takes a Text or a Table and gives a Draft."""
