version: 2

models:
  - name: int_spillover__level_days
    description: With viewer levels, how many of the days that feed them before each experiment's start have rows.
