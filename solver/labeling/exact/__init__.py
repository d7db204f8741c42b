"""The exact labeling methods."""
