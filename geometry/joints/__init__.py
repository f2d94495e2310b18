"""The plates and angles that join axes."""
