"""Many cases at once: workers, skipping what is unchanged, the overview, and comparing reports."""
