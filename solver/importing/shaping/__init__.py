"""The steps of an import plan: stacking sheets, filling down, joining a table, and keeping some rows."""
