"""The Trade-offs page: linked views of the front, and the panels that lead to a choice."""
