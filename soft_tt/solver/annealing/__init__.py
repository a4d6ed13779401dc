"""Simulated annealing, with the fusion of its workers' timetables."""
