"""Files in and out: one module a format, behind `reader` and `writer`."""
