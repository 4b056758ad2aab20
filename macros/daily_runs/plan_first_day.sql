{# The first day that this run must compute, or none for all. Stops rather than lose or mix stored days. #}
{% macro plan_first_day(settings, staged) %}
    {% set fingerprint = spillover.fingerprint(settings) %}
    {% set header = spillover.read_stored_header() if spillover.is_building() %}
    {% if not header or not (header.is_incremental or settings.incremental and header.fingerprint == fingerprint) %}
        {{ return(none) }}
    {% elif invocation_args_dict.get('empty') or invocation_args_dict.get('sample') %}
        {% do spillover.protect_sums('--empty and --sample would replace the sums of daily runs. Build into another schema') %}
    {% elif header.version != spillover.format_version() %}
        {% do spillover.protect_sums(
            'the stored sums have format version ' ~ header.version ~ ', and this release reads version '
            ~ spillover.format_version() ~ '. Install the release that stored them, build into another schema, '
            ~ 'or set `spillover_expired_days` to discard to start again from the log'
        ) if settings.expired_days != 'discard' %}
        {{ return(none) }}
    {% endif %}

    {% set stored = spillover.read_stored_days() %}
    {% if not stored %}
        {{ return(none) }}
    {% endif %}
    {% set solid = spillover.solid_days(stored) %}
    {% set is_compatible = header.fingerprint == fingerprint and spillover.stored_sums_match(fingerprint) %}
    {% set resumes = settings.incremental and is_compatible and not should_full_refresh() %}
    {% set first_day = solid[-settings.lookback_days:][0] if resumes else none %}
    {% if settings.incremental and not is_compatible %}
        {% do log('spillover: the stored sums do not match these settings, so all days must be computed again.', info=true) %}
    {% endif %}
    {% if settings.expired_days != 'discard' %}
        {% set first_day = spillover.spare_expired_days(settings, staged, stored, solid[-1], first_day, is_compatible) %}
    {% endif %}
    {% if first_day and settings.needs_steps %}
        {% do spillover.refuse_expired_steps(settings, staged, stored | selectattr('day', 'lt', first_day) | list, solid[-1]) %}
    {% endif %}
    {{ return(first_day) }}
{% endmacro %}


{# `first_day`, moved past the days that the log can no longer give if that is safe or allowed. #}
{% macro spare_expired_days(settings, staged, stored, last_solid_day, first_day, is_compatible) %}
    {% set one_day = modules.datetime.timedelta(days=1) %}
    {% set margin = one_day * (spillover.session_margin(settings) / one_day) | round(0, 'ceil') | int %}
    {% set needed = stored | selectattr('day', 'ge', first_day - margin) | list if first_day else stored %}
    {% set expired = spillover.expired_days(settings, staged, needed, last_solid_day) %}
    {% if not expired %}
        {{ return(first_day) }}
    {% endif %}

    {% set lost = expired | length ~ ' stored day(s) from ' ~ expired[0] ~ ' to ' ~ expired[-1] %}
    {% set safe_day = expired[-1] + one_day + margin %}
    {% set only_margin_is_lost = first_day and expired[-1] < first_day and safe_day <= last_solid_day %}
    {% if not (only_margin_is_lost or is_compatible and settings.expired_days == 'keep') %}
        {% do spillover.protect_sums(
            'the log no longer holds all of ' ~ lost ~ ', whose sums this run would replace. '
            ~ ('Set `spillover_expired_days` to keep to go on after those days' if is_compatible
                else 'They were stored with other settings: restore those, or build into another schema')
            ~ '; or set `spillover_expired_days` to discard to compute them from what the log holds now'
        ) %}
    {% endif %}
    {% do log('spillover: the log no longer holds all of ' ~ lost ~ '. Their sums are kept.', info=true) %}
    {# The days after the last solid one are not all stored, so they are never skipped for the sake of a margin. #}
    {{ return([[safe_day, last_solid_day] | min, expired[-1] + one_day] | max) }}
{% endmacro %}


{# Estimates from single impressions would cover fewer days than the sums beside them. #}
{% macro refuse_expired_steps(settings, staged, kept, last_solid_day) %}
    {% for day in (spillover.expired_days(settings, staged, kept, last_solid_day) if kept else []) %}
        {% for experiment in settings.experiments if not experiment.is_dry_run
            and (settings.stepwise_estimators or experiment.unit == 'impression')
            and (experiment.start or day) <= day <= (experiment.end or day) %}
            {% do spillover.protect_sums(
                'the log no longer holds all of ' ~ day ~ ', a day of ' ~ experiment.name ~ '. Only the linear estimators '
                ~ 'of randomized creators work from stored sums: remove the others, or give the experiment a later start'
            ) %}
        {% endfor %}
    {% endfor %}
{% endmacro %}


{% macro protect_sums(reason) %}
    {% do exceptions.raise_compiler_error('spillover: ' ~ reason ~ '. No sums or results were changed.') %}
{% endmacro %}
