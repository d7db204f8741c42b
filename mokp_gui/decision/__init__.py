"""The Decision page: the choice, and the questions that a board asks about it."""
