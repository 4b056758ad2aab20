name: spillover
version: 0.2.0
config-version: 2
require-dbt-version: [">=1.10.0", "<3.0.0"]
profile: spillover

flags:
  send_anonymous_usage_stats: false

models:
  spillover:
    # dbt-spark drops a table before it rebuilds it, which would lose results to a killed run.
    +materialized: "{{ 'spillover_swapped_table' if target.type == 'spark' else 'table' }}"
    +pre-hook: "{{ spillover.protect_storage() }}{{ spillover.before_model() }}"
    +post-hook: "{{ spillover.after_model() }}"
