"""Scenarios: the control that switches them, and the page that sets them and shortlisted plans side by side."""
