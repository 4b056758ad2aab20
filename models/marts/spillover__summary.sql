{%- do spillover.is_switched_off() %}

select {{ spillover.summary_columns() | join(', ') }}
from {{ ref('int_spillover__served') }}
