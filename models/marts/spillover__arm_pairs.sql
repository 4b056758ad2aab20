{%- set settings = spillover.settings() %}
{%- set computed = ref('int_spillover__arm_pairs') if spillover.has_arm_pairs(settings) else none %}

{{ spillover.with_kept_rows(settings, 'arm_pairs', computed, inner=['experiment_number', 'standing']) }}
