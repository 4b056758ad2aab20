"""A NumPy implementation of docs/method.md that shares no logic with the SQL."""

from python_checks.reference.tables import analyze

__all__ = ["analyze"]
