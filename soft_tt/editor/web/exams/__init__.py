"""Serves an exam session to the editor's page."""
