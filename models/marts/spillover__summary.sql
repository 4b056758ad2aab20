{%- do spillover.is_switched_off() %}

select {{ (spillover.look_columns() + spillover.decided_columns() + spillover.added_columns()) | join(', ') }}
from {{ ref('int_spillover__served') }}
