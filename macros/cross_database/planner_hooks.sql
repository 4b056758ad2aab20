{# The statements, if any, that an engine's planner needs before and after each of the package's models. #}
{% macro before_model() %}
    {{ return(adapter.dispatch('before_model', 'spillover')()) }}
{% endmacro %}

{% macro default__before_model() %}{{ return('') }}{% endmacro %}

{#
    Postgres estimates that a chain of joins to small tables yields one row, and then picks a nested loop, which takes
    quadratic time on the log. Its JIT compiler spends longer on these expressions than it saves. Both settings end with
    the model's transaction.
#}
{% macro postgres__before_model() %}
    {{ return('set local enable_nestloop = off; set local jit = off') }}
{% endmacro %}


{% macro after_model() %}
    {{ return(adapter.dispatch('after_model', 'spillover')()) }}
{% endmacro %}

{% macro default__after_model() %}{{ return('') }}{% endmacro %}

{% macro postgres__after_model() %}
    {{ return('analyze ' ~ this if execute and model.config.materialized in ['table', 'incremental'] else '') }}
{% endmacro %}
