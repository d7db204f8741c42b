"""Plots of a front, on screen and in exports alike."""
