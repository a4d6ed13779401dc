"""The lower bound, by Lagrangian relaxation and by the enumeration of small clusters of rules."""
