"""From people's files to a table."""
