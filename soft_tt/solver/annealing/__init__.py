"""Simulated annealing, with iterated local search, crossover and the fusion of its workers' timetables.

`method.py` lists the stages. Each stage gives the annealers a plan, and `rounds.py` runs them side by side.
"""
