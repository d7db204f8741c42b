"""What is written about a front or a choice, with one module a format."""
