{# The first day that this run must compute, or none for all. Stops rather than lose or mix stored days. #}
{% macro plan_first_day(settings, staged) %}
    {% set fingerprint = spillover.fingerprint(settings) %}
    {% set stored = spillover.read_stored_days() if spillover.is_building() else [] %}
    {% if not stored or not (settings.incremental or stored[0].is_incremental) %}
        {{ return(none) }}
    {% endif %}

    {% set is_compatible = stored[0].fingerprint == fingerprint and spillover.stored_sums_match(fingerprint) %}
    {% set solid = spillover.solid_days(stored) %}
    {% set resumes = settings.incremental and is_compatible and solid and not should_full_refresh() %}
    {% set first_day = solid[-settings.lookback_days:][0] if resumes else none %}
    {% if settings.incremental and not is_compatible %}
        {% do log('spillover: the stored sums do not match these settings, so all days are computed again.', info=true) %}
    {% endif %}
    {% if settings.expired_days == 'discard' %}
        {{ return(first_day) }}
    {% endif %}

    {% set one_day = modules.datetime.timedelta(days=1) %}
    {% set margin = one_day * (spillover.session_margin(settings) / one_day) | round(0, 'ceil') | int %}
    {% set needed = [] %}
    {% for row in stored if (not first_day or row.day >= first_day - margin) and (not solid or row.day <= solid[-1]) %}
        {% do needed.append(row) %}
    {% endfor %}
    {% set expired = spillover.expired_days(settings, staged, needed) %}
    {% if not expired %}
        {{ return(first_day) }}
    {% endif %}

    {% set safe_day = expired[-1] + one_day + margin %}
    {% set can_skip = is_compatible and solid and safe_day <= solid[-1] %}
    {% if can_skip and (settings.expired_days == 'keep' or first_day and expired[-1] < first_day) %}
        {{ return(safe_day) }}
    {% elif is_compatible and settings.expired_days == 'keep' %}
        {{ return(expired[-1] + one_day) }}
    {% endif %}
    {% do exceptions.raise_compiler_error(
        'spillover: this run would replace stored sums that the log can no longer give: its first rows are gone on '
        ~ expired | length ~ ' day(s) from ' ~ expired[0] ~ ' to ' ~ expired[-1] ~ '. Nothing was changed. '
        ~ ('Set `spillover_expired_days` to keep to go on after those days' if is_compatible
            else 'The sums were stored with other settings: restore those, or build into another schema')
        ~ '; or set `spillover_expired_days` to discard to use only what the log holds now.'
    ) %}
{% endmacro %}
