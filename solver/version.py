"""The product's version. The package, the command, the window and the installer all read it here."""

VERSION = "1.1.0"
