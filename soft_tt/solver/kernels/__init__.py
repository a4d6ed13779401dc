"""The compiled part of the search. Kernels allocate nothing: all they touch lies in a bundle."""
