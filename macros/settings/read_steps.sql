{# The models that these settings build, in order, for each stretch of the graph that has optional steps. #}
{% macro read_steps(settings) %}
    {% set is_average = settings.objective == 'average' %}
    {% set steps = {} %}
    {% for stretch, models in {
        'rows': {
            'needed_rows': true,
            'impression_copies': settings.columns.impression_id,
            'aligned_rows': settings.columns.impression_id,
        },
        'sessions': {'sessions': true, 'trajectories': settings.trajectory != 'session'},
        'impressions': {
            'unique_impressions': true,
            'discounted_impressions': settings.objective in ['discounted', 'finite_horizon'],
        },
        'credit': {'rewards_to_go': not is_average, 'rewards_ahead': is_average},
        'sums': {'slice_sums': true, 'centred_sums': is_average, 'sums_with_past': settings.needs_history},
        'units': {'unit_sums': true, 'creator_history': settings.needs_history},
        'outcomes': {
            'outcomes': true, 'history_outcomes': settings.needs_history,
            'crossover_outcomes': settings.has_crossover, 'ratio_outcomes': settings.ratio_metrics,
        },
        'weighted': {'weighted_outcomes': true, 'segmented_outcomes': settings.creator_segments},
    }.items() %}
        {% do steps.update({stretch: []}) %}
        {% for name, is_built in models.items() if is_built %}
            {% do steps[stretch].append('int_spillover__' ~ name) %}
        {% endfor %}
    {% endfor %}
    {{ return(dict(steps, log_to_credit=steps.rows[1:] + steps.sessions + steps.impressions + steps.credit)) }}
{% endmacro %}
