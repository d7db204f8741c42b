"""Scenarios: the control that switches between them, and the page that sets them and shortlisted plans side by side."""
