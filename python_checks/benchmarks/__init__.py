"""Times whole processes on generated logs: `python -m python_checks.benchmarks`."""
