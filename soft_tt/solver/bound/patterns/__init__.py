"""A lower bound on the rules on dates and on idle time, from the daily patterns of classes and people."""
