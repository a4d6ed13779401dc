"""Reads and writes the XML of the International Timetabling Competition 2019."""
