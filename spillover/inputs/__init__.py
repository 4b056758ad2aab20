"""Second step: the log, the assignments and the creators' activity, as the tables that the package reads."""
