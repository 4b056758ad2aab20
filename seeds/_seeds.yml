version: 2

# Loaded only in a clone of the package: dbt would otherwise add them to every host project's build.
seeds:
  - name: spillover_example_impressions
    description: >
      A made-up log in which HD views last 30% longer but every viewer has a fixed budget of time, so that the true
      effect is 0.
    config:
      enabled: &in_a_clone "{{ (project_name == 'spillover' and not var.has_var('spillover_impressions')) | as_bool }}"
    columns:
      - {name: viewer_id, description: Who watched.}
      - {name: creator_id, description: Whose video it was.}
      - {name: viewed_at, description: "When the view began, in UTC."}
      - {name: watch_time, description: Seconds watched.}

  - name: spillover_example_assignments
    description: The arms of the example's 200 creators.
    config:
      enabled: *in_a_clone
    columns:
      - {name: experiment, description: The experiment's name.}
      - {name: creator_id, description: The creator.}
      - {name: arm, description: The creator's arm.}
