{#
    A lift L has the error of sum of (z A - L u Y); see int_spillover__lifts. Its variance is a quadratic in L, and this
    is the one for `way`, from the columns `way`_zz, `way`_zu and `way`_uu, each after its prefix.
#}
{% macro lift_variance(lift, way, z_prefix='', u_prefix='') -%}
    ({{ z_prefix ~ way }}_zz - 2 * {{ lift }} * {{ z_prefix ~ way }}_zu
        + {{ spillover.square(lift) }} * {{ u_prefix ~ way }}_uu)
{%- endmacro %}


{# What a creator's squared outcome counts for in that variance, from their row of weights. #}
{% macro variance_weight(lift, way) -%}
    {%- if way == 'alike' -%}
        (difference_variance - 2 * {{ lift }} * control_covariance + {{ spillover.square(lift) }} * control_variance)
    {%- else -%}
        {{ spillover.square('weight - ' ~ lift ~ ' * (control_weight - 1)') }}
    {%- endif -%}
{%- endmacro %}


{# The root of the larger of two variances: `alike`, as if the arms varied alike, and `own`, by each arm's spread. #}
{% macro lift_error(lift, z_prefix='', u_prefix='') -%}
    sqrt(greatest(
        {{ spillover.lift_variance(lift, 'alike', z_prefix, u_prefix) }},
        {{ spillover.lift_variance(lift, 'own', z_prefix, u_prefix) }},
        0
    ))
{%- endmacro %}


{# Control's mean as a lift's divisor. There is no lift if it lacks the sign of the observed mean. #}
{% macro lift_base(control_mean, observed_mean) -%}
    case when sign({{ control_mean }}) * sign({{ observed_mean }}) > 0 then {{ control_mean }} end
{%- endmacro %}


{# How far each bound of a lift moves out for a shift of exposures. #}
{% macro allowance(shift) -%}
    shift_allowance * abs({{ shift }}) * enrolled_share
{%- endmacro %}
