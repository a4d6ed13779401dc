"""The headings that tables and imports know."""
