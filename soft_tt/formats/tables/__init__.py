"""The folder of tables, or the workbook, that an office keeps."""
