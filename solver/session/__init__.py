"""The decision: its fronts, its choice and its history. The command and the window both drive this."""
