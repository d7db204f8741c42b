"""The Projects page: the table, the budget, criteria and rules, and the import dialog."""
