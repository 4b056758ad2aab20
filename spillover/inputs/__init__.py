"""Second step: the log and the assignments, as the two tables that the package reads."""
