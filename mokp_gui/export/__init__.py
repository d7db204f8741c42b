"""Exports that need Qt: the dialog, the pictures and the report."""
