{{ config(materialized='view') }}
{%- do spillover.is_switched_off() %}

select
    slice_number,
    metric_number,
    numerator_number as term,
    numerator_weight as term_weight,
    true as is_numerator
from {{ ref('int_spillover__slice_totals') }}
where slice_kind not in ('history', 'holdout')

union all

select
    slice_number,
    metric_number,
    denominator_number as term,
    denominator_weight as term_weight,
    false as is_numerator
from {{ ref('int_spillover__slice_totals') }}
where slice_kind not in ('history', 'holdout') and denominator_number is not null
