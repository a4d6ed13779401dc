"""Reads what people type into cells. Tables and imports share it, so a cell has one meaning."""
