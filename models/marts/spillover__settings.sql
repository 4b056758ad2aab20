-- Built after the results, so that a failed run does not leave new settings beside old results.
-- depends_on: {{ ref('spillover__results') }}
{{ spillover.literal_rows(
    {'setting': 'text', 'value': 'text'}, spillover.settings_in_use(spillover.settings()).items() | list
) }}
