"""The Decision page: the plan, the changes made to it in the meeting, and the questions that a board asks."""
