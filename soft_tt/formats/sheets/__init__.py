"""Turns the bytes of CSV files and workbooks into cells, and finds their header."""
