"""The labeling methods. Everything here works on the integers of `solver.model.Knapsack`."""
