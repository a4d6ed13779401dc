"""The lower bound: by Lagrangian relaxation, by daily patterns, and by the enumeration of small clusters."""
