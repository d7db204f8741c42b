"""Brings a newer version of a table into a project."""
