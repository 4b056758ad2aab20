{#
    The features of the baseline. If one is collinear with those before it, it is dropped. Creator history, if used,
    comes last.
#}
{% macro baseline_features(settings, table='') %}
    {% set features = [] %}
    {% for name in ['exposures', 'spent', 'steps'] + spillover.shared_features(settings)
        + (['metric_level'] if settings.viewer_level_days else []) %}
        {% do features.append(table ~ name) %}
    {% endfor %}
    {{ return(features) }}
{% endmacro %}


{# The sums that a creator has for each metric. #}
{% macro metric_sums(settings) %}
    {{ return(['own_reward', 'reward_to_go', 'spent'] + (['metric_level'] if settings.viewer_level_days else [])) }}
{% endmacro %}


{# The optional features that are the same for every metric. #}
{% macro shared_features(settings) %}
    {{ return(
        spillover.numbered('feature', settings.features) + (['impression_level'] if settings.viewer_level_days else [])
    ) }}
{% endmacro %}


{#
    `outcome` less the sum of coefficient x feature. If there is no fit, nothing is taken off. A residual that is only
    rounding error becomes 0.
#}
{% macro less_baseline(outcome, features, fit) -%}
    {%- set terms = [] -%}
    {%- for feature in features -%}
        {%- do terms.append(fit ~ '.coefficient_' ~ loop.index ~ ' * ' ~ feature) -%}
    {%- endfor -%}
    {%- set residual = outcome ~ ' - coalesce(' ~ terms | join(' + ') ~ ', 0)' -%}
    {%- set size = 'abs(' ~ outcome ~ ') + coalesce(abs(' ~ terms | join(') + abs(') ~ '), 0)' -%}
    {{ spillover.without_rounding(residual, size) }}
{%- endmacro %}


{#
    `reward` less the mean reward for each of its impressions. That mean, the centre, is 0 except under the average
    objective.
#}
{% macro centred(reward, centre, impressions) -%}
    {{ spillover.without_rounding(reward ~ ' - ' ~ centre ~ ' * ' ~ impressions, 'abs(' ~ reward ~ ')') }}
{%- endmacro %}


{# Joins the coefficients for `outcome`, naive or dq, as <outcome>_fit to the rows that they predict. #}
{% macro join_fit(relation, outcome, rows, slice_number='fit_slice_number', metric_number='metric_number') -%}
    left join {{ relation.render() }} as {{ outcome }}_fit
        on {{ rows }}.experiment_number = {{ outcome }}_fit.experiment_number
            and {{ rows }}.{{ slice_number }} = {{ outcome }}_fit.slice_number
            and {{ rows }}.{{ metric_number }} = {{ outcome }}_fit.metric_number
            and {{ outcome }}_fit.outcome = '{{ outcome }}'
{%- endmacro %}


{#
    A query of the sums that a baseline is fitted on. In a crossover, a creator's days in both arms are added together.
#}
{% macro both_periods(settings, unit_sums, keys, condition) %}
    {%- set is_swapped = spillover.scope(settings).experiments | selectattr('swap_every_days') | list %}
    select
        {%- for column in ['own_reward', 'reward_to_go'] + spillover.baseline_features(settings) %}
        {{ 'sum(' ~ column ~ ') as ' if is_swapped }}{{ column }},
        {%- endfor %}
        {{ keys | join(', ') }}
    from {{ unit_sums }}
    where {{ condition }}
    {{ 'group by ' ~ keys | join(', ') if is_swapped }}
{% endmacro %}
