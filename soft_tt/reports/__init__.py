"""Views of what the scorer found: for the terminal, for other programs and for the web."""
