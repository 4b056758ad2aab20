{# A creator's hash for one `purpose`, independent between seeds and experiments. #}
{% macro creator_hash(settings, purpose, experiment, creator_id) -%}
    {{ spillover.portable_hash(
        "'" ~ settings.seed ~ ':' ~ purpose ~ ":' || " ~ spillover.fold_name(experiment) ~ " || ':' || " ~ creator_id
    ) }}
{%- endmacro %}


{% macro draw_hash(settings, purpose, draw) -%}
    {{ spillover.portable_hash("'" ~ settings.seed ~ ':' ~ purpose ~ ":' || " ~ spillover.as_text(draw)) }}
{%- endmacro %}


{# A number in [0, 1) from two hashes of a creator and two of a draw; an MD5 for each pair would be far slower. #}
{% macro redrawn_uniform(creator_a, creator_b, draw_c, draw_d) -%}
    {%- set modulus = spillover.hash_modulus() -%}
    {%- set mixed = 'mod(' ~ creator_a ~ ' * ' ~ draw_c ~ ' + ' ~ creator_b ~ ' * ' ~ draw_d ~ ', ' ~ modulus ~ ')' -%}
    mod({{ mixed }} * {{ mixed }} + {{ creator_a }} * {{ draw_d }}, {{ modulus }}) / {{ spillover.as_double(modulus) }}
{%- endmacro %}
