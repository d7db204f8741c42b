"""The open project, its files, and the jobs that run off the window's thread."""
