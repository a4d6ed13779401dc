"""The search. Importing a module that uses `kernels` imports Numba, which takes a moment."""
