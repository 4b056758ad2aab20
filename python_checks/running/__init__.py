"""Runs the package: in this process, inside a host project, or as an earlier release."""
