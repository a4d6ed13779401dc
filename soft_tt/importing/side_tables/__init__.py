"""Reads the files and sheets that lie beside the classes, telling by their content what each is."""
