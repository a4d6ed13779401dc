"""What the readers of all tables share: the header, derived columns, and rows that report errors."""
