"""Each treated arm against each other one, and which arm is best."""

from collections.abc import Collection, Sequence
from dataclasses import replace
from itertools import permutations

from python_checks.reference.arrays import Row
from python_checks.reference.comparisons import Comparison, comparisons
from python_checks.reference.inference import holm
from python_checks.reference.limits import fewest_effective_creators
from python_checks.reference.samples import Samples

MOST_ARMS = 10


def arm_pairs(samples: Samples, flawed: Collection[tuple[str, str]]) -> list[Row]:
    """A pair is an ordinary comparison whose control is the other arm."""
    if len(samples.experiment.arms) - 1 > MOST_ARMS:
        return []
    treated = [each for each in comparisons(samples, samples.whole) if each.arm in samples.experiment.arms]
    pairs = [(own, other) for own, other in permutations(treated, 2) if own.metric == other.metric]
    against = [replace(own, contrast=own.contrast.against(other.contrast)) for own, other in pairs]
    tests = {
        (own.metric, frozenset((own.arm, other.arm))): pair.figures("dq_dr")["p_value"]
        for (own, other), pair in zip(pairs, against, strict=True)
    }
    adjusted = dict(zip(tests, holm(list(tests.values())), strict=True))
    rows = []
    for (own, other), pair in zip(pairs, against, strict=True):
        p_value = adjusted[own.metric, frozenset((own.arm, other.arm))]
        is_flawed = (own.metric, own.arm) in flawed or (own.metric, other.arm) in flawed
        rows.append(
            own.keys
            | pair.lift_interval("lift")
            | {"other_arm": other.arm, "holm_p_value": p_value, "allowance": pair.allowance}
            | {"verdict": "do not trust" if is_flawed else _verdict(pair, p_value, (own, other))}
        )
    return rows


def contest(arm: str, launched: Sequence[str], pairs: Sequence[Row], samples: Samples) -> Row:
    """How an arm compares with the others that may launch. A target is a mixture of arms, and no rival of theirs."""
    experiment = samples.experiment
    rivals = sorted(set(launched) & set(experiment.arms) - {arm})
    if arm not in launched or arm not in experiment.arms:
        return {"is_best": list(launched) == [arm], "tied_with": None, "beaten_by": None}
    gains: dict[str, set[bool]] = {row["other_arm"]: set() for row in pairs if row["other_arm"] in rivals}
    for row in pairs:
        goal = experiment.goals.get(row["metric"])
        is_clear = row["arm"] == arm and row["other_arm"] in rivals and row["verdict"] in ("increase", "decrease")
        if is_clear and goal and goal.get("margin") is None:
            gains[row["other_arm"]].add((row["verdict"] == "increase") == (goal["better"] == "higher"))
    return {
        "is_best": all(gains.get(rival) == {True} for rival in rivals),
        "tied_with": ", ".join(rival for rival in rivals if gains.get(rival) == set()) or None,
        "beaten_by": ", ".join(rival for rival in rivals if False in gains.get(rival, ())) or None,
    }


def _verdict(pair: Comparison, p_value: float | None, arms: Sequence[Comparison]) -> str:
    if p_value is None or p_value > pair.look_alpha or pair.has_empty_denominator:
        return "inconclusive"
    effective = [each.effective_creators("dq_dr") or 0 for each in arms]
    if pair.by_creator and min(effective) < (fewest_effective_creators(pair) or 0):
        return "do not trust"
    if not pair.shows_a_change(pair.look_alpha):
        return "inconclusive"
    return "increase" if (pair.estimate("dq_dr").value or 0) > 0 else "decrease"
