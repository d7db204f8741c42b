"""The application, its main window, commands and status."""
