{# In the order in which a collinear feature is dropped last to first. History, if used, follows these. #}
{% macro baseline_features(settings) %}
    {{ return(['exposures', 'spent', 'steps'] + spillover.numbered('feature', settings.features)) }}
{% endmacro %}


{# The fitted value from the coefficients in `fit`, or with `absolute` the size of its terms. No fit gives 0. #}
{% macro fitted(features, fit, absolute=false) -%}
    coalesce({% for feature in features -%}
        {{ ' + ' if not loop.first }}{{ 'abs' if absolute }}({{ fit }}.coefficient_{{ loop.index }} * {{ feature }})
    {%- endfor %}, 0)
{%- endmacro %}


{% macro residual(outcome, features, fit) -%}
    {{ spillover.without_rounding(
        outcome ~ ' - ' ~ spillover.fitted(features, fit),
        'abs(' ~ outcome ~ ') + ' ~ spillover.fitted(features, fit, absolute=true)
    ) }}
{%- endmacro %}


{# For the average objective; otherwise the centre is 0. #}
{% macro centred(reward, centre, impressions) -%}
    {{ spillover.without_rounding(reward ~ ' - ' ~ centre ~ ' * ' ~ impressions, 'abs(' ~ reward ~ ')') }}
{%- endmacro %}


{# Joins a table of coefficients, as `fit`, to the rows that it predicts. #}
{% macro join_fit(relation, fit, rows, metric_number=none, outcome=none) -%}
    left join {{ relation }} as {{ fit }}
        on {{ rows }}.experiment_number = {{ fit }}.experiment_number
            and {{ rows }}.fit_slice_number = {{ fit }}.slice_number
            and {{ metric_number or rows ~ '.metric_number' }} = {{ fit }}.metric_number
            and {{ outcome or rows ~ '.outcome' }} = {{ fit }}.outcome
{%- endmacro %}


{# Joins each creator's past level, as `history`. New creators have none. #}
{% macro join_history(history, rows, metric_number=none, outcome=none) -%}
    left join {{ ref('int_spillover__creator_history') }} as {{ history }}
        on {{ rows }}.experiment_number = {{ history }}.experiment_number
            and {{ rows }}.creator_id = {{ history }}.creator_id
            and {{ metric_number or rows ~ '.metric_number' }} = {{ history }}.metric_number
            and {{ outcome or rows ~ '.outcome' }} = {{ history }}.outcome
{%- endmacro %}
