version: 2

models:
  - name: int_spillover__design_findings
    description: Measurements for the checks of the definitions and of the planned days.

  - name: int_spillover__ledger_findings
    description: The days that an experiment needs, but whose stored sums cannot be used.

  - name: int_spillover__log_findings
    description: Measurements for the checks of the log's rows, such as duplicates and nulls.

  - name: int_spillover__id_findings
    description: Measurements for the checks of viewer and creator ids.

  - name: int_spillover__assignment_findings
    description: Measurements for the checks of the assignments, such as unknown arms and creators in two arms.

  - name: int_spillover__mismatch_findings
    description: >-
      Tests of whether each arm has its share of the creators, of the exposures and of the sessions' first views.

  - name: int_spillover__precision_findings
    description: Measurements for the checks of whether the normal test and the baseline can be relied on.

  - name: int_spillover__outlier_findings
    description: Measurements for the checks of very long sessions and very large values.

  - name: int_spillover__checks
    description: Every check's measurement, held against its limit, with a message and a cure if it fails.

  - name: int_spillover__enrolment_findings
    description: With assigned_at mapped, measurements for the checks of when creators joined.

  - name: int_spillover__ramps
    description: >-
      With assigned_at mapped, the day on which most creators changed arm, and the setting that would leave that change
      out.

  - name: int_spillover__late_days
    description: >-
      The settled days that have gained or lost rows in the log since they were stored. It reads the log, for the test
      spillover_late_rows.

  - name: int_spillover__pause_findings
    description: >-
      With assigned_at mapped, the days on which most enrolled creators were without their arm.

  - name: int_spillover__listed_creators
    description: "With the archive, how many creators the assignments list for each experiment that has ended."

  - name: int_spillover__id_matches
    description: >-
      How many listed creators the log and the creators' activity have, and which of their UUIDs are spelt in two ways.

  - name: int_spillover__activity_findings
    description: >-
      With creator metrics, measurements for the checks of the creators' activity, such as missing days, faulty rows and
      ids that match nobody.

  - name: int_spillover__spammer_findings
    description: With creator metrics, how much of their noise comes from creators with an extreme day.
