{%- do spillover.is_switched_off() %}

select distinct
    experiment,
    arm,
    decision,
    decision_reason as reason,
    decided_on,
    start_day,
    end_day,
    last_day,
    decision_cure_setting as cure_setting,
    decision_cure_value as cure_value,
    decision_cure as cure,
    {{ spillover.added_decision_columns() | join(', ') }}
from {{ ref('int_spillover__served') }}
where decision is not null
