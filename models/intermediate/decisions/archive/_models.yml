version: 2

models:
  - name: int_spillover__used_days
    description: With the archive, the rows that the log and the activity give to each open experiment on each day.

  - name: int_spillover__shortfalls
    description: With the archive, the reopened experiments that now have less data than their closed result had.

  - name: int_spillover__archive_findings
    description: With the archive, what has changed in the definition or the inputs since an experiment was closed.
