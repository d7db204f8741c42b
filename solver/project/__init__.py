"""What a user edits and saves: the table as typed, its roles and rules, and the decision so far."""
