"""The choice of instructors as flat arrays. Only a problem that has such a choice builds them."""
