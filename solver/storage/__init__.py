"""The project file: its schema, its migrations, and saving it safely."""
