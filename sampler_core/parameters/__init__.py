"""Declarations of parameters. Forms, API validation, command-line flags and the reference page all read them."""
