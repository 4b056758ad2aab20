version: 2

models:
  - name: int_spillover__log_findings
    description: What the checks of the log's rows observed.
    columns: [
      &experiment_number {name: experiment_number, description: The experiment's number in this run.},
      &check_name {name: check_name, description: The check. Its dbt test is this name after spillover_.},
      &metric {name: metric, description: The metric that the check covers; null for all.},
      &arm {name: arm, description: The arm that the check covers; null for all.},
      &estimator {name: estimator, description: The estimator that the check covers; null for all.},
      &observed {name: observed, description: "The count, share or p-value that the check measured."},
      &threshold {name: threshold, description: This finding's own limit; null if the check's usual one holds.},
      &affected {name: affected, description: The count that the message quotes.},
      &subject {name: subject, description: The name that the message quotes.},
      &remark {name: remark, description: What the message says if the check passes; usually null.},
      &severity {name: severity, description: This finding's own severity; null if the check's usual one holds.},
      &advice {name: advice, description: The part of the message that depends on the cure.},
      &cure_setting {name: cure_setting, description: "The var, or the experiment's key, that cures it; null if none
        does."},
      &cure_value {name: cure_value, description: The value to give that setting; null to remove it.},
      &cure {name: cure, description: The words in which the message or reason gives that cure.},
    ]

  - name: int_spillover__assignment_findings
    description: What the checks of the assignments observed.
    columns: [
      *experiment_number, *check_name, *metric, *arm, *estimator, *observed, *threshold, *affected, *subject, *remark,
      *severity, *advice, *cure_setting, *cure_value, *cure,
    ]

  - name: int_spillover__mismatch_findings
    description: The p-values of the tests that units and exposures fit the shares.
    columns: [
      *experiment_number, *check_name, *metric, *arm, *estimator, *observed, *threshold, *affected, *subject, *remark,
      *severity, *advice, *cure_setting, *cure_value, *cure,
    ]

  - name: int_spillover__precision_findings
    description: What the checks of the normal test and of the baseline observed.
    columns: [
      *experiment_number, *check_name, *metric, *arm, *estimator, *observed, *threshold, *affected, *subject, *remark,
      *severity, *advice, *cure_setting, *cure_value, *cure,
    ]

  - name: int_spillover__checks
    description: "Every finding, judged against its threshold."
    columns: [
      *experiment_number, *metric, *arm, *estimator, *check_name,
      &checks_severity {name: severity, description: "Either error, which makes the verdict \"do not trust\", or
        warning."},
      *observed,
      &checks_threshold {name: threshold, description: The limit that observed is held against.},
      {name: failed, description: Whether observed is beyond the threshold.},
      {name: message, description: What is wrong and what to do; null unless the check failed.},
      {name: place, description: "The check's place in the catalog, where causes come before the checks that they
        trip."},
      *cure_setting, *cure_value, *cure,
    ]

  - name: int_spillover__enrolment_findings
    description: What the checks of the times of assignment observed.
    columns: [
      *experiment_number, *check_name, *metric, *arm, *estimator, *observed, *threshold, *affected, *subject, *remark,
      *severity, *advice, *cure_setting, *cure_value, *cure,
    ]

  - name: int_spillover__id_findings
    description: What the checks of viewer and creator ids observed.
    columns: [
      *experiment_number, *check_name, *metric, *arm, *estimator, *observed, *threshold, *affected, *subject, *remark,
      *severity, *advice, *cure_setting, *cure_value, *cure,
    ]

  - name: int_spillover__outlier_findings
    description: What the checks of very long sessions and very large values observed.
    columns: [
      *experiment_number, *check_name, *metric, *arm, *estimator, *observed, *threshold, *affected, *subject, *remark,
      *severity, *advice, *cure_setting, *cure_value, *cure,
    ]

  - name: int_spillover__ramps
    description: "With assigned_at mapped, the setting that would leave the changes of arm out."
    columns: [
      *experiment_number, *advice, *cure_setting, *cure_value,
    ]

  - name: int_spillover__design_findings
    description: What the checks of the definitions and the planned days observed.
    columns: [
      *experiment_number, *check_name,
      &design_findings_metric {name: metric, description: The metric's name.},
      &design_findings_arm {name: arm, description: The arm or target that is compared with control.},
      &design_findings_estimator {name: estimator, description: "The estimator's name, such as dq_dr or naive."},
      *severity, *subject, *advice, *remark, *cure_setting, *cure_value, *cure, *observed, *checks_threshold, *affected,
    ]

  - name: int_spillover__ledger_findings
    description: The days that an experiment needs and whose stored sums cannot be used.
    columns: [
      *experiment_number, *check_name, *design_findings_metric, *design_findings_arm, *design_findings_estimator,
      *checks_severity, *subject, *advice, *remark, *cure_setting, *cure_value, *cure, *observed, *checks_threshold,
      *affected,
    ]
