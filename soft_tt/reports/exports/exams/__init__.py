"""Builds what an office hands out for an exam session: lists, pages to print, a workbook and calendars."""
