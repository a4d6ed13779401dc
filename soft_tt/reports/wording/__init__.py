"""Puts typed results into words for the reports: the summary, causes, moves and gaps in the input."""
