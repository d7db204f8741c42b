"""Reads workbooks, in a process of its own.

A damaged workbook can make a reader abort or ask for all memory, which there costs the user nothing.
So that the process starts quickly, this package imports nothing from the rest of `solver`.
"""
