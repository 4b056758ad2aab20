"""Second step: the log and the assignments as tables, and the defaults that depend on them."""
