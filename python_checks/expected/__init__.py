"""Holds what was built against what is expected of it."""
