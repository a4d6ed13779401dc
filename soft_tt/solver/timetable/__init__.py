"""The running costs that the methods share."""
