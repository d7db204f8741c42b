"""Reading and writing amounts, units and names."""
