"""Which experiments the study runs, and at what scale."""

from dataclasses import dataclass
from typing import NamedTuple

from python_checks.reference.settings import LINEAR_ESTIMATORS
from spillover.simulator import World

ALPHA = 0.1
HOLDOUT_SHARE = 0.01
PAIR_PROBES = 4
TAUS = (0.003, 0.01, 0.03, 0.1)
HEADLINE_TAU = 0.1
LARGE_TAU = 0.5
PAPER_ESTIMATORS = (*LINEAR_ESTIMATORS, "ope", "ope_dr")
TAYLOR_ESTIMATORS = ("dq_taylor", "dq_taylor_dr")
DESIGNS = {
    "half": {"control": 0.5, "hd": 0.5},
    "tenth": {"control": 0.9, "hd": 0.1},
    "three": {"control": 0.7, "hd": 0.2, "uhd": 0.1},
}
MISSTATED_SHARES = (0.499, 0.501)
COMPARISONS = tuple((design, arm) for design, shares in DESIGNS.items() for arm in list(shares)[1:])
POWER_CURVES = tuple(
    (design, arm, tau) for design, arm in COMPARISONS for tau in (TAUS if design == "half" else (HEADLINE_TAU,))
)


class DbtCase(NamedTuple):
    """A seed that also goes through dbt, at the headline tau."""

    batch: str
    design: str
    seed: int
    pair_variance: str = "linear"


@dataclass(frozen=True)
class Scale:
    seeds: int
    sessions: tuple[int, ...]  # the last is the whole log, the others are its first sessions
    creators: int
    error_rate_seeds: int
    error_rate_sessions: int
    error_rate_creators: int
    reach_sessions: int
    reach_creators: tuple[int, ...]
    truth_sessions: int
    dbt_cases: tuple[DbtCase, ...]


FULL = Scale(
    seeds=100,
    sessions=(1000, 3000, 10_000, 30_000, 100_000),
    creators=10_000,
    error_rate_seeds=1000,
    error_rate_sessions=1000,
    error_rate_creators=1000,
    reach_sessions=10_000,
    reach_creators=(2000, 400, 100),
    truth_sessions=1_000_000,
    dbt_cases=(
        DbtCase("equal", "half", 0),
        DbtCase("skewed", "tenth", 1),
        DbtCase("error_rates", "tenth", 2),
        DbtCase("error_rates", "three", 3, "exact"),
    ),
)
QUICK = Scale(
    seeds=6,
    sessions=(300, 2000),
    creators=1000,
    error_rate_seeds=10,
    error_rate_sessions=200,
    error_rate_creators=200,
    reach_sessions=500,
    reach_creators=(400, 30),
    truth_sessions=10_000,
    dbt_cases=(DbtCase("equal", "half", 0),),
)


@dataclass(frozen=True)
class Scenario:
    """`variant` is `plain`, `misstated` (the true share is 0.501) or `mirrored` (the two arms are swapped)."""

    design: str
    tau: float
    estimators: tuple[str, ...]
    variant: str = "plain"
    prefixes: tuple[int, ...] = ()  # also estimate on this many first sessions
    other_fits: tuple[str, ...] = ()  # also give dq_dr with its baseline fitted there
    pair_variances: bool = False


@dataclass(frozen=True)
class Batch:
    """Scenarios that share one feed per seed. The world's own tau is not used."""

    name: str
    world: World
    seeds: int
    scenarios: tuple[Scenario, ...]


def batches(scale: Scale) -> list[Batch]:
    sessions, prefixes = scale.sessions[-1], scale.sessions[:-1]
    with_taylor = (*LINEAR_ESTIMATORS, *TAYLOR_ESTIMATORS)

    def main_table(prefixes: tuple[int, ...]) -> list[Scenario]:
        return [
            Scenario("half", tau, PAPER_ESTIMATORS, "plain", prefixes, ("holdout",) if tau == HEADLINE_TAU else ())
            for tau in TAUS
        ]

    equal = (
        *main_table(prefixes),
        *(Scenario("half", tau, PAPER_ESTIMATORS, "misstated") for tau in TAUS),
        *(Scenario(design, HEADLINE_TAU, LINEAR_ESTIMATORS, prefixes=prefixes) for design in ("tenth", "three")),
        Scenario("tenth", HEADLINE_TAU, TAYLOR_ESTIMATORS),
    )
    skewed = (*main_table(()), Scenario("tenth", HEADLINE_TAU, with_taylor))
    error_rates = (
        *(Scenario("half", tau, LINEAR_ESTIMATORS) for tau in (0, HEADLINE_TAU)),
        *(Scenario("three", tau, with_taylor, pair_variances=True) for tau in (0, HEADLINE_TAU)),
        *(Scenario("tenth", tau, with_taylor, pair_variances=True) for tau in (0, HEADLINE_TAU, LARGE_TAU)),
    )
    reach = tuple(
        Scenario("half", HEADLINE_TAU, ("dq_dr",), variant, other_fits=("before",)) for variant in ("plain", "mirrored")
    )
    small_world = World(scale.error_rate_sessions, scale.error_rate_creators, 0)
    return [
        Batch("equal", World(sessions, scale.creators, 0), scale.seeds, equal),
        Batch("skewed", World(sessions, scale.creators, 0, skewed=True), scale.seeds, skewed),
        Batch("error_rates", small_world, scale.error_rate_seeds, error_rates),
        *(
            Batch(f"reach_{creators}", World(scale.reach_sessions, creators, 0), scale.seeds, reach)
            for creators in scale.reach_creators
        ),
    ]


def comparison_label(design: str, arm: str) -> str:
    shares = DESIGNS[design]
    return f"{100 * shares[arm]:.0f} v {100 * shares['control']:.0f}" + (", three arms" if len(shares) > 2 else "")
