"""Reads and writes the folder of tables, or the workbook, that an office keeps."""
