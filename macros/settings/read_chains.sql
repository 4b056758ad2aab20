{#
    An option may insert a model into the usual path. Each chain lists the models of one stretch of that path, in order,
    as these settings build them. A later model reads the last of the chain.
#}
{% macro read_chains(settings) %}
    {% set is_average, has_levels = settings.objective == 'average', settings.viewer_level_days %}
    {% set chains = {} %}
    {% for chain, models in {
        'rows': {
            'needed_rows': true,
            'impression_copies': settings.columns.impression_id,
            'aligned_rows': settings.columns.impression_id,
        },
        'sessions': {'session_buckets': true, 'trajectory_buckets': settings.trajectory != 'session'},
        'levels': {'new_viewer_days': has_levels, 'viewer_levels': has_levels, 'levelled_buckets': has_levels},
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
            'activity_outcomes': settings.has_activity,
        },
        'weighted': {'weighted_outcomes': true, 'segmented_outcomes': settings.creator_segments},
    }.items() %}
        {% do chains.update({chain: []}) %}
        {% for name, is_built in models.items() if is_built %}
            {% do chains[chain].append('int_spillover__' ~ name) %}
        {% endfor %}
    {% endfor %}
    {% set buckets = chains.sessions + chains.levels[2:] %}
    {{ return(dict(
        chains, buckets=buckets, log_to_credit=chains.rows[1:] + buckets + chains.impressions + chains.credit
    )) }}
{% endmacro %}


{# The model that the caller follows in `chain`. A caller that is switched off is not in it, and gets the last. #}
{% macro previous_model(chain) %}
    {{ return(chain[chain.index(model.name) - 1] if model.name in chain else chain[-1]) }}
{% endmacro %}
