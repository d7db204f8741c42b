"""The table as typed: its kinds of column, its rules, and the edits to it."""
