{# A day still counts as whole if an arm, or an experiment, missed no more than this much of it. #}
{% macro grace_seconds() %}{{ return(3600) }}{% endmacro %}
