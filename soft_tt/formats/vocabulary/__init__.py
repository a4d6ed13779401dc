"""Lists the headings that tables and imports know."""
