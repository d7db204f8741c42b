"""The theme, and the parts that every page is built from."""
