"""Branch and bound for one best portfolio, where the rows are too many for labeling."""
