version: 2

models:
  - name: int_spillover__timed_rows
    description: >-
      The whole log, with its times as integers. The models that read it filter it by day, except
      spillover__impressions.

  - name: int_spillover__migration
    description: >-
      The step that brings the stored tables of an earlier release into today's format. Its one row names that format.

  - name: int_spillover__found_days
    description: The stored days as this run found them, each compared with the ledger.

  - name: int_spillover__lost_days
    description: The stored days that this run would compute again, but of which the log has lost rows.

  - name: int_spillover__run_plan
    description: Which days this run computes and which it keeps, with one row for each span of days.

  - name: int_spillover__found_viewer_days
    description: With viewer levels, the days of the viewers' totals as this run found them, compared with their ledger.

  - name: int_spillover__lost_viewer_days
    description: With viewer levels, the days that this run would total again, but that have expired.
