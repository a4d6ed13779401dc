"""Files in and out. Each format knows the model and nothing of the search."""
