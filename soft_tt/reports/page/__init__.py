"""Holds the templates, styles and scripts of the web pages."""
