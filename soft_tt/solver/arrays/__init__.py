"""Flattens a problem into the arrays that the kernels read."""
