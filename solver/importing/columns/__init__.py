"""What each column holds, and what it may be for."""
