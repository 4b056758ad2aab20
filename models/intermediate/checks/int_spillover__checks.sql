{%- set settings = spillover.settings() %}
{%- set rows, usual = [], spillover.check_catalog(dict(settings, thresholds=spillover.read_thresholds({}))) %}
{%- for name, check in spillover.check_catalog(settings).items() %}
{%- do rows.append([loop.index, name, usual[name][2]] + check + [none, none]) %}
{%- endfor %}

with known_checks as ({{ spillover.literal_rows({
    'place': 'integer', 'check_name': 'text', 'usual_threshold': 'double', 'severity': 'text', 'fails': 'text',
    'threshold': 'double', 'message': 'text', 'cure_setting': 'text', 'cure_value': 'text',
}, rows) }}
),

findings as (
    {%- for kind in ['design', 'ledger', 'log', 'id', 'assignment', 'mismatch', 'precision', 'outlier']
        + (['archive'] if settings.archive else [])
        + (['enrolment', 'pause'] if settings.has_enrolment else [])
        + (['planning'] if settings.planning is not none else [])
        + (['activity', 'spammer'] if settings.has_activity else []) %}
    {{ 'union all' if not loop.first }}
    select * from {{ ref('int_spillover__' ~ kind ~ '_findings') }}
    {%- endfor %}
),

judged as (
    select
        findings.experiment_number,
        findings.metric,
        findings.arm,
        findings.estimator,
        findings.check_name,
        findings.observed,
        findings.affected,
        findings.subject,
        findings.remark,
        findings.cure as own_words,
        known_checks.place,
        {%- for column in ['severity', 'threshold', 'cure_setting', 'cure_value'] %}
        coalesce(findings.{{ column }}, known_checks.{{ column }}) as {{ column }},
        {%- endfor %}
        {%- for name, limit in {'failed': 'threshold', 'would_fail': 'usual_threshold'}.items() %}
        coalesce(case known_checks.fails
            when 'above' then findings.observed > coalesce(findings.threshold, known_checks.{{ limit }})
            when 'below' then findings.observed < coalesce(findings.threshold, known_checks.{{ limit }})
        end, false) as {{ name }},
        {%- endfor %}
        findings.by_moved_limit,
        replace(known_checks.message, '{advice}', coalesce(findings.advice, '')) as wording
    from findings
    inner join known_checks on findings.check_name = known_checks.check_name
    left join {{ ref('int_spillover__experiments').render() }} as experiments
        on findings.experiment_number = experiments.experiment_number
    where not coalesce(experiments.is_scheduled, false)
),

-- When many creators changed arm, those who are left do not fit the shares. The tests of the shares then fail too, and
-- their usual messages would name the wrong cause.
explained as (
    select
        *,
        coalesce(own_words, 'Set ' || cure_setting || ': ' || cure_value, 'Remove ' || cure_setting) as cure,
        check_name in ('sample_ratio_mismatch', 'exposed_creator_mismatch', 'exposure_mismatch', 'opening_mismatch')
        and max(case when failed and check_name = 'many_creators_in_two_arms' then 1 else 0 end)
            over (partition by experiment_number)
        = 1 as is_consequence
    from judged
)

select
    experiment_number,
    metric,
    arm,
    estimator,
    check_name,
    place,
    severity,
    observed,
    threshold,
    failed,
    (would_fail and not failed) or by_moved_limit as passed_by_moved_limit,
    check_name in {{ spillover.text_list(spillover.design_checks()) }} as is_of_design,
    {%- for column in ['cure_setting', 'cure_value', 'cure'] %}
    case when failed and not is_consequence then {{ column }} end as {{ column }},
    {%- endfor %}
    case
        when not failed then remark
        when is_consequence then 'Creators in two arms may be the cause. Fix that first.'
        else replace(
            replace(
                replace(wording, '{count}', coalesce({{ spillover.as_text('affected') }}, '')),
                '{cure}', coalesce(cure, '')
            ),
            '{subject}', coalesce(subject, '')
        )
    end as message
from explained
