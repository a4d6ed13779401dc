"""The search for a timetable. docs/method.md describes it, and docs/architecture.md lists its terms.

Importing a module that holds kernels imports Numba, which takes a moment.
"""
