"""The window. It has no public API: run `mokp-gui`."""
