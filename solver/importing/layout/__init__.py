"""Finds the table in a grid: its header, its projects, and the rows that are neither."""
