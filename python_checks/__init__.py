"""Checks of the SQL: an independent reference, tests, the study and benchmarks."""
