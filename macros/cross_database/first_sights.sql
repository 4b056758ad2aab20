{# The rows of `impressions` with is_exposure: whether each has the lowest place of its session and creator. #}
{% macro first_sights(impressions) %}
    {{ return(adapter.dispatch('first_sights', 'spillover')(impressions)) }}
{% endmacro %}

{% macro default__first_sights(impressions) %}
    select {{ impressions }}.*, place = min(place) over (partition by session_key, creator_id) as is_exposure
    from {{ impressions }}
{% endmacro %}

{# Looking up the few repeats takes half the time of another sort. #}
{% macro duckdb__first_sights(impressions) %}
    select seen.*, seen.place = coalesce(repeats.first_place, seen.place) as is_exposure
    from {{ impressions }} as seen
    left join (
        select session_key, creator_id, min(place) as first_place
        from {{ impressions }}
        group by session_key, creator_id
        having count(*) > 1
    ) as repeats on seen.session_key = repeats.session_key and seen.creator_id is not distinct from repeats.creator_id
{% endmacro %}
