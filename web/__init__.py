"""Builds and serves the page, whose own code is in `src`."""
