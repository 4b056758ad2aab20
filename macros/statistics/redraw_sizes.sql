{# The most results that a batch of int_spillover__redrawn_results holds. #}
{% macro results_per_batch() %}{{ return(32) }}{% endmacro %}


{# What shapes the SQL of the redraws: the numbers of draws that occur, and how many results the fullest batch has. #}
{% macro redraw_sizes(settings) %}
    {% set query = 'select draws, max(place) from ' ~ ref('int_spillover__redrawn_results').render()
        ~ ' group by draws order by draws' %}
    {% set draw_counts, places = [], [] %}
    {% for row in (run_query(query).rows if spillover.is_building() else []) %}
        {% do draw_counts.append(row[0] | int) %}
        {% do places.append(row[1] | int) %}
    {% endfor %}
    {{ return({
        'draw_counts': draw_counts or [settings.usual_draws],
        'places': places | max if places else spillover.results_per_batch(),
    }) }}
{% endmacro %}
