"""Order codes of the SRS miniature guides."""
