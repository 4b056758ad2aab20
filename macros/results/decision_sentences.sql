{# The three parts of a decision's reason, from the columns of int_spillover__reasons. Each ends in a space. #}

{% macro decision_grounds() -%}
    case situation
        when 'scheduled' then 'The experiment starts on ' || {{ spillover.as_text('start_day') }} || '. '
        when 'do not trust'
            then coalesce(
                root_cause || ' The result for ' || untrusted_metrics || ' cannot be trusted. ',
                'A few creators carry the result for ' || few_creators_metrics || '. ' || cure || '. '
            )
        when 'too soon'
            then coalesce(
                late_message || ' ',
                'The experiment runs until ' || {{ spillover.as_text('planned_end_day') }}
                || ', and only a sequential one can be decided sooner. '
            )
        when 'no day yet' then 'No whole day of the experiment is in the log yet. '
        when 'do not launch'
            then
                coalesce('Significantly worse: ' || worse_metrics || '. ', '')
                || coalesce('Harmed beyond the margin: ' || breached_metrics || '. ', '')
        else
            coalesce(
                'Significantly better: ' || better_metrics || '. ', 'No clear change: ' || open_metrics || '. ', ''
            )
            || coalesce('Too few draws to tell: ' || few_draws_metrics || '. ' || cure || '. ', '')
            || coalesce(
                'A harm beyond the margin is not ruled out: ' || unproven_metrics || '. ',
                'Within the margin: ' || safe_metrics || '. ', ''
            )
            || coalesce('It never occurred, which proves nothing: ' || absent_metrics || '. ', '')
    end
{%- endmacro %}


{# What a reader must know to tell whether the decision answers their question. #}
{% macro decision_assumptions(settings) -%}
    case
        when situation = 'too few days'
            then {{ spillover.joined_text(
                'A launch needs ', ['min_days'], ' days (min_days), and this look has ', ['counted_days'], '. '
            ) }}
        when situation = 'launch' and counted_days < 7
            then {{ spillover.joined_text(
                'This rests on only ', ['counted_days'], ' day(s), so the effect may be a novelty that fades',
                ["case when is_sequential then '; min_days makes a launch wait. ' else '. ' end"]
            ) }}
        else ''
    end
    || coalesce('Margins: ' || margins || '. ', '')
    || coalesce(case when launch_to = 'everyone' then {{ spillover.joined_text(
        'The lift of ', ['scaled_metrics'], ' was multiplied by ', [spillover.number_text('launch_factor', digits=2)],
        ' to stand for a launch to everyone. If only the enrolled creators can get it, set launch_to: enrolled. '
    ) }} end, '')
    || coalesce({{ spillover.joined_text(
        'The arm got ', [spillover.percent_text('abs(exposure_shift)')],
        ["case when exposure_shift < 0 then ' fewer' else ' more' end"],
        ' exposures than control. To allow for that, each interval of a lift is widened by ',
        ['replace(' ~ spillover.percent_text('allowance') ~ ", '%', '')"],
        ' points either way. This assumes that the shift moves the lift by at most ',
        [spillover.number_text('shift_allowance', digits=2)],
        ' of its own size. That may not hold if the shifted exposures fall in sessions ',
        "unlike the viewer's usual ones. "
    ) }}, '')
    || case
        when has_viewer_metrics
            then
                'Effects are per {{ settings.per | replace('_', ' ') }}, '
                || coalesce('over the sessions with ' || only_sessions, 'over all sessions')
                || coalesce(', but per creator for ' || creator_metrics, '') || '. '
        when situation = 'launch' and viewer_errors is not null
            then
                'Effects are per creator. This rests on the creator metrics alone: what the treatment does for '
                || 'viewers could not be judged (' || viewer_errors || '). '
        else 'Effects are per creator. '
    end
    || coalesce('Read the warnings in the summary for ' || warned_metrics || '. ', '')
{%- endmacro %}


{# What the usual rules would have judged, had the settings not said otherwise. #}
{% macro decision_exemptions() -%}
    coalesce('Not judged, although spillover_goals has it as a guardrail: ' || dropped_guardrails || '. ', '')
    || coalesce('Passed only because spillover_thresholds moves its limit: ' || moved_checks || '. ', '')
    || coalesce(
        'A few creators carry the result for ' || let_through_metrics
        || ', which passes only because spillover_thresholds moves the limit of effective creators. ', ''
    )
{%- endmacro %}
