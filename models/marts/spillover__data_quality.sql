{%- do spillover.is_switched_off() %}

-- No model reads this table. If one did, a failed test would make `dbt build` skip it and leave old results standing.
select
    definitions.experiment,
    checks.metric,
    checks.arm,
    checks.estimator,
    checks.check_name,
    checks.severity,
    checks.observed,
    checks.threshold,
    checks.failed,
    checks.message,
    checks.cure_setting,
    checks.cure_value,
    checks.cure
from {{ ref('int_spillover__checks').render() }} as checks
inner join {{ ref('stg_spillover__definitions').render() }} as definitions
    on checks.experiment_number = definitions.experiment_number
left join {{ ref('int_spillover__experiments').render() }} as experiments
    on checks.experiment_number = experiments.experiment_number
-- Planning a crossover reads the same log as planning fixed arms, so its checks would only repeat those.
where experiments.swap_every_days is null or not experiments.is_planning
