"""Good portfolios in bounded time, and the proof of how far off they may be."""
