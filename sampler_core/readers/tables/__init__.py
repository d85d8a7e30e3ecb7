"""Rows and cells: what delimited text, workbooks and the line-based formats share."""
