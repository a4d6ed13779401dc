"""The kernels of the rules, one family a file."""
