{#
    Every check: its severity, the side of its threshold on which it fails, that threshold, its message and, if the
    cure is always the same, a setting and its value. Causes come before the checks that they trip.
#}
{% macro check_catalog(settings) %}
    {% set limits = settings.thresholds %}
    {{ return({
        'invalid_design': ['error', 'above', 0, '{subject}'],
        'id_spellings': ['error', 'above', limits.id_spellings,
            'One UUID has several spellings, which count as different ids, as in {subject}. {cure}'],
        'incomplete_days': ['error', 'above', 0, '{subject}. {advice}'],
        'short_levels': ['warning', 'above', 0, '{subject}. {advice}'],
        'missing_days': ['warning', 'above', 0, '{count} planned day(s) are missing from the log. {advice}'],
        'missing_activity': ['warning', 'above', 0,
            'spillover_creator_activity has few or no rows on {count} day(s) of the experiment: {subject}. {advice}'],
        'paused_days': ['error', 'above', 0,
            'Most creators{subject}. Those days dilute the lift. {cure} to leave them out.{advice} If a row with an '
            ~ 'empty arm does not mean that the creator lost the arm, leave such rows out of the assignments instead.'],
        'unknown_arm': ['error', 'above', 0,
            '{count} unit(s) have an arm that the design lacks, such as {subject}, and are left out. Add it to the '
            ~ 'arms or correct the data.{advice}'],
        'many_creators_in_two_arms': ['error', 'above', limits.two_arm_share,
            '{count} creators are in two arms and are left out. That is too many for the rest to be a random sample. '
            ~ '{advice}'],
        'invalid_probability': ['error', 'above', 0,
            '{count} unit(s) have shares that are missing, conflicting, outside (0, 1] or do not add up to 1, and'
            ~ ' are left out. Correct them.'],
        'non_finite_rewards': ['error', 'above', 0,
            '{count} row(s) have a NaN, infinite or huge value of {subject}, counted as null. Correct the data or '
            ~ 'the expression.'],
        'few_creators_found': ['warning', 'below', limits.found_share,
            'Only {count} of the listed creators are in {advice}. The assignments have ids such as {subject}. {cure} '
            ~ 'so that the two match.', 'spillover_assignment_columns.creator_id', '<column>'],
        'unseen_sessions': ['warning', 'above', 0,
            'only_sessions names {subject}, which no session of the experiment has. Check the spelling, and put a '
            ~ 'value such as NO in quotes, since YAML reads it as false.'],
        'days_before_enrolment': ['warning', 'above', 0,
            'The experiment starts {count} day(s) before any creator had an arm for a whole day. Those days count for '
            ~ 'nobody, and dilute the lift. {advice}'],
        'no_exposed_creators': ['error', 'below', 1,
            'Nobody in arm {subject} was seen. Check the names of the experiment and arms, the ids and the dates.'],
        'sample_ratio_mismatch': ['error', 'below', limits.sample_ratio_p_value,
            'The arms of the {count} assigned units do not fit the shares: {subject}. Check the shares and the '
            ~ 'assignments.'],
        'exposed_creator_mismatch': ['error', 'below', limits.exposure_p_value,
            'The arms of the {count} exposed creators do not fit the shares: {subject}. Check whether one arm drops '
            ~ 'out of feeds.{advice}'],
        'exposure_mismatch': ['error', 'below', limits.exposure_p_value,
            'Arm {subject} exposures than the others, for its share. {advice} If the treatment itself changes the '
            ~ 'ranking, ' ~ ('check that a ghost row is logged wherever another arm would have shown a creator.'
                if settings.columns.shown else 'log ghost rows. Set spillover_columns.shown: <column> for them.')],
        'opening_mismatch': ['error', 'below', limits.exposure_p_value,
            'The creators in arm {subject} sessions than their exposures explain. The treatment may start sessions, '
            ~ 'as a notification does, and a lift per session leaves out the sessions that it starts. No setting '
            ~ 'gives a sound estimate of that: test it on viewers. A boost in the first slot of the feed fails this '
            ~ 'check too, and needs ghost rows.{advice}'],
        'changed_definition': ['warning', 'above', 0,
            'The definition has changed since the experiment was closed, and the result still follows the old one. '
            ~ '{cure} to compute it again, or restore the definition.'],
        'changed_inputs': ['warning', 'above', 0.1,
            '{subject} when the experiment was closed. They may have been partly loaded then. {cure} to compute it '
            ~ 'again.{advice}'],
        'redefined': ['warning', 'above', 0,
            '{subject} A plan that changes after a result has been seen gives more false positives than alpha. '
            ~ 'Once this result has closed, the earlier one is in spillover__replaced.'],
        'doubtful_definition': ['warning', 'above', 0, '{subject}'],
        'creators_in_two_arms': ['warning', 'above', 0,
            '{count} creator(s) are in two arms and are left out of the experiment.'],
        'creators_in_two_segments': ['warning', 'above', 0,
            '{count} creator(s) have two values of {subject} in the assignments, and count under the smaller one. If '
            ~ 'the treatment changed that value, the segments are biased. Give each creator the value that they had '
            ~ 'before the test.' ~ ('' if settings.has_enrolment else ' {cure} if the rows are a history.'),
        ] + ([] if settings.has_enrolment else ['spillover_assignment_columns.assigned_at', '<column>']),
        'joined_when_swapped': ['error', 'above', 0,
            '{count} creator(s) joined while the arms were swapped, so their listed arm can be read in two ways, and '
            ~ 'the wrong one reverses their effect. {cure} if a row has the arm that they got on joining, or '
            ~ 'first_period if it has the arm that they would have had in the first period.',
            'listed_arms', 'as_served'],
        'duplicates': ['warning', 'above', limits.duplicate_share,
            '{count} row(s) repeat {subject} and were merged. {advice}', none, '<column>'],
        'rows_left_out': ['warning', 'above', limits.left_out_share,
            '{count} row(s) lack {subject} and are left out.'],
        'null_rewards': ['warning', 'above', limits.null_reward_share,
            '{count} row(s) have a null {subject}, counted as 0.{advice}'],
        'null_creators': ['warning', 'never', none,
            '{count} row(s) have no creator. They count, as views outside the experiment.'],
        'split_sessions': ['warning', 'above', limits.handover_share,
            '{count} session(s) pass from one viewer id to another, as at a sign-in. Each counts as two sessions, so '
            ~ 'its earlier views get no credit for its later ones. {cure}',
        ] if settings.columns.session_id else ['warning', 'above', limits.split_share,
            '{count}% of the views follow a pause just over the session gap, so long views may be splitting sessions '
            ~ 'in two. The earlier views then get no credit for the later ones. {cure}, or lengthen the gap.',
            'spillover_columns.ended_at', '<column>'],
        'few_effective_creators': ['warning', 'below', none,
            'A few creators carry most of the variance. '
            ~ ('The exact test allows for that, but the interval may be too narrow.' if settings.exact_test
                else 'The normal test and the interval may not hold. {cure} for a test that does.'),
        ] + ([] if settings.exact_test else ['spillover_exact_test', 'true']),
        'few_effective_viewers': ['warning', 'below', limits.effective_viewers,
            'A few viewers have most of the impressions, so standard errors clustered by viewer may be too small.'],
        'high_reach': ['warning', 'above', limits.reach,
            'Creators reach {count}% of sessions, and the baseline absorbs about that share of the effect. {cure} '
            ~ 'to avoid that. It needs a start with days before it in the log, and is noisier.',
            'baseline_fit', 'before'],
        'empty_baseline': ['warning', 'below', 1,
            'There is nothing to fit the baseline on, so none is taken off. {cure}, or give it data.',
            'baseline_fit', 'experiment'],
        'cut_sessions': ['warning', 'above', limits.cut_rows,
            '{count} row(s) are in sessions that may go on beyond the days that were read. {cure}'
            ~ (', lengthen spillover_lookback_days too, and run with --full-refresh.' if settings.incremental else '.'),
            'spillover_margin_days', [7, 2 * (settings.margin_days or 1)] | max],
        'stray_arms': ['warning', 'above', 0,
            '{count} creator(s) have an arm that the design lacks, such as {subject}, and are left out. Correct '
            ~ 'the assignments.{advice}'],
        'placeholder_viewers': ['warning', 'above', limits.placeholder_rows,
            '{count} row(s) have a placeholder for a viewer, such as "{subject}", which joins many viewers into one. '
            ~ 'To leave them out: {cure}'],
        'dominant_sessions': ['warning', 'above', limits.long_session_share,
            'A few very long sessions, as of bots, carry {count}% of the noise. The longest, of viewer {subject} '
            ~ 'views. {cure}, which keeps {advice}% of the views.'],
        'extreme_rewards': ['warning', 'above', limits.extreme_reward_share,
            'One value of {subject}, carries much of the noise. If it is a fault, cap the metric. {cure}'],
        'late_assignments': ['warning', 'above', 0.05,
            '{count}% of the treated creators\' views came before their first whole day. With a default arm these '
            ~ 'count as treated, which dilutes lift and launch_lift. {cure} and list the control creators with their '
            ~ 'times too, or start on a day by which all had joined.', 'default_arm', none],
        'treated_history': ['warning', 'above', 0,
            '{count} creator(s) already had a treatment in the days of history, so the baseline absorbs part of '
            ~ 'the effect. {cure}, and fit no baseline on those days. If the treatment began later than the '
            ~ 'assignment, map assigned_at to that time.'],
        'before_planned_end': ['warning', 'above', 0,
            'The experiment runs until {subject}, and acting on it sooner gives false positives. Wait for its end.'],
    }) }}
{% endmacro %}


{# The checks of the design and the assignments. The others are about the log, and leave creator metrics alone. #}
{% macro design_checks() %}
    {{ return([
        'paused_days', 'unknown_arm', 'many_creators_in_two_arms', 'invalid_probability', 'days_before_enrolment',
        'sample_ratio_mismatch', 'creators_in_two_arms', 'stray_arms', 'treated_history', 'before_planned_end',
        'doubtful_definition', 'redefined', 'creators_in_two_segments',
    ]) }}
{% endmacro %}


{#
    The columns of one finding. Null metric, arm or estimator means all of them. `subject` may hold the user's text and
    `advice` only ours. A `remark` is shown if it passes. `cure` words a setting and its value in another way.
    A finding with a rule of its own says in `by_moved_limit` whether the default limits would judge it harder.
#}
{% macro finding(check_name, observed, affected='null') -%}
    {{ spillover.as_text(check_name) }} as check_name,
    {%- for column in ['metric', 'arm', 'estimator', 'severity', 'subject', 'advice', 'remark']
        + ['cure_setting', 'cure_value', 'cure'] %}
    {{ spillover.as_text(kwargs.get(column, 'null')) }} as {{ column }},
    {%- endfor %}
    {{ spillover.as_double(observed) }} as observed,
    {{ spillover.as_double(kwargs.get('threshold', 'null')) }} as threshold,
    coalesce({{ kwargs.get('by_moved_limit', 'false') }}, false) as by_moved_limit,
    {{ spillover.as_bigint(affected) }} as affected
{%- endmacro %}


{#
    The normal test needs enough effective creators in all, and in the smaller arm. It needs far fewer where both arms
    have a share of at least 0.3.
#}
{% macro fewest_effective_creators(settings, smallest_share) -%}
    case
    {%- for limits in [settings.thresholds_at_even_shares, settings.thresholds] %}
        {{ 'when ' ~ smallest_share ~ ' > 0.3 - 1e-9 then' if loop.first else 'else' }} greatest(
            {{ spillover.as_double(limits.effective_creators) }},
            coalesce({{ limits.effective_creators_per_arm }} / {{ smallest_share }}, 0)
        )
    {%- endfor %}
    end
{%- endmacro %}
