"""From rows to decisions, with the prices and the order that make a search small."""
