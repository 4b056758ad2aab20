"""Result tables written by hand, so that the report can be tested without dbt."""

import html
import json
import re
from datetime import date, timedelta

from spillover.database import connect
from spillover.report.console import render_summary
from spillover.report.page import REPORT, write_page
from spillover.report.tables import read_tables
from spillover.warehouse import Embedded

MARKUP = "<img src=x onerror=alert(1)>{{ 7 * 7 }} \"#%20' 视频"
START, END = date(2026, 3, 1), date(2026, 3, 14)
ESTIMATORS = ["dq", "dq_dr", "naive", "naive_dr"]


def result(estimate, mean=100, **columns):
    """A row with the columns of every table of estimates. Its interval is one unit each way."""
    row = {"experiment": "launch", "metric": "watch_time", "arm": "hd", "control_arm": "control", "estimator": "dq_dr"}
    for name, shift in {"estimate": 0, "ci_lower": -1, "ci_upper": 1, "band_lower": -1.5, "band_upper": 1.5}.items():
        row[name] = None if estimate is None else float(estimate + shift)
    row |= lifts("lift", estimate, mean) | lifts("lift_band", estimate, mean, 1.5)
    row |= dict.fromkeys(["exact_p_value", "variance_removed", "history_variance_removed", "warnings"])
    row |= {"std_error": 0.5, "p_value": 0.01, "holm_p_value": 0.02, "session_mean": float(mean)}
    return row | {"sessions": 1000, "creators": 200, "effective_creators": 50.0} | columns


def lifts(column, estimate, mean=100, half_width=1):
    if estimate is None or not mean:
        return dict.fromkeys([column, f"{column}_lower", f"{column}_upper"])
    lift, room = estimate / mean, abs(half_width / mean)
    return {column: lift, f"{column}_lower": lift - room, f"{column}_upper": lift + room}


def summary(verdict, estimate, direct=9, mean=100, enrolled_share=1.0, half_width=1, **columns):
    """`mean` is control's."""
    row = result(estimate, mean, verdict=verdict, reason="Chance.", enrolled_share=enrolled_share, per="session")
    row |= lifts("lift", estimate, mean, half_width) | lifts("launch_lift", estimate, mean * enrolled_share, half_width)
    row |= lifts("direct_lift", direct, mean) | {"direct": direct, "detectable_lift": 0.014, "standing": None}
    row |= {"control_mean": float(mean), "better": None, "margin": None, "look_alpha": 0.05, "last_day": END}
    return row | {"arm_creators": 20, "control_creators": 180} | columns


def experiment(name="launch", status="over", arms=None, keys=(), **columns):
    definition = json.dumps({"arms": arms or {"control": 0.9, "hd": 0.1}} | dict(keys))
    row = {"experiment": name, "status": status, "control_arm": "control", "definition": definition}
    row |= {"start_day": START, "end_day": END, "last_day": END, "days_left": 0, "is_sequential": False}
    row |= {"read_on": END}
    return (
        row | dict.fromkeys(["problem", "swap_every_days", "closed_on"]) | {"sessions": 1000, "creators": 200} | columns
    )


def decision(word="do not launch", reason="Significantly worse: watch_time.", **columns):
    row = {"experiment": "launch", "arm": "hd", "decision": word, "reason": reason, "last_day": END}
    return row | {"decided_on": None if word in ("keep running", "do not trust") else END} | columns


def check(name="duplicates", severity="warning", message="Rows repeat.", **columns):
    row = {"experiment": "launch", "metric": None, "arm": None, "estimator": None}
    return row | {"check_name": name, "severity": severity, "failed": True, "message": message} | columns


def creator(name, share, **columns):
    return result(0, creator_id=name, assigned_arm="hd", exposures=5, variance_share=share, **columns)


def names_of(row):
    return {key: row[key] for key in ("experiment", "metric", "arm")}


def tables_of(summaries, settings=(), **others):
    """Through DuckDB and the report's own queries. A table that is None does not exist."""
    settings = {"spillover_alpha": 0.05, "spillover_estimators": ESTIMATORS} | dict(settings)
    experiments = others.setdefault("experiments", [experiment()])
    closed = {row["experiment"] for row in experiments or [] if row["status"] == "closed"}
    results = [
        result(row["direct" if "naive" in name else "estimate"], row["session_mean"], estimator=name, **names_of(row))
        for row in summaries
        for name in ESTIMATORS
        if row["experiment"] not in closed and (name == "dq_dr" or row.get("per") != "creator")
    ]
    examples = {
        "summary": summary("inconclusive", 0),
        "results": result(0),
        "decisions": decision(),
        "data_quality": check(),
        "creators": creator("007", 1.0),
        "experiments": experiment(),
    }
    content = {name: [] for name in examples} | {"summary": summaries, "results": results} | others
    content["settings"] = [{"setting": name, "value": json.dumps(value)} for name, value in settings.items()]
    with connect() as connection:
        for name, rows in content.items():
            if rows is not None:
                _create(connection, f"spillover__{name}", rows, examples.get(name))
        return read_tables(Embedded(connection))


def _create(connection, table, rows, example):
    """By way of JSON, which DuckDB takes in far faster than Python's dicts."""
    types = {bool: "boolean", int: "bigint", float: "double", str: "varchar", date: "date"}
    columns = {name: "varchar" for row in rows or [example] for name in row}
    for row in [example or {}, *rows]:
        columns |= {name: types[type(value)] for name, value in row.items() if value is not None and name in columns}
    connection.execute(
        f"create table {table} as select unnest(from_json(?, ?), recursive := true)",
        [json.dumps(rows, default=str), json.dumps([columns])],
    )


def page_of(tables, folder, notes=()):
    write_page(folder, tables, notes)
    return (folder / REPORT).read_text(encoding="utf-8")


def text_of(page):
    return " ".join(html.unescape(re.sub(r"<[^>]*>", " ", page.split("<body>")[-1])).split())


def assert_in_order(text, *parts):
    assert re.search(".*".join(map(re.escape, parts)), text), text


def printed(tables, notes=()):
    return " ".join(render_summary(tables, notes).split())


def programme(statuses, arms=("hd", "uhd")):
    """An experiment for each name and status, with four metrics, 28 days, two segments and ten creators."""
    roles = {"watch_time": ("higher", None), "reports": ("lower", 0.02), "likes": (None, None), "views": (None, None)}
    shares = {"control": 1 - 0.1 * len(arms)} | dict.fromkeys(arms, 0.1)
    parts = {
        name: [] for name in ("experiments", "decisions", "data_quality", "results_by_day", "segments", "creators")
    }
    summaries = []
    for number, (name, status) in enumerate(statuses.items()):
        days = [START + timedelta(days=3 * number + day) for day in range(28)]
        dates = {"start_day": days[0], "end_day": days[-1], "last_day": days[-1]}
        closed_on = days[-1] + timedelta(days=3) if status == "closed" else None
        left = 7 if status == "running" else 0
        parts["experiments"].append(experiment(name, status, shares, closed_on=closed_on, days_left=left, **dates))
        if status == "invalid":
            parts["data_quality"].append(check("invalid_design", "error", "Shares add up to 0.9.", experiment=name))
            continue
        if status == "over" and number % 2:
            parts["data_quality"].append(check(experiment=name))
        for arm, sign in zip(arms, (1, -1), strict=False):
            word = "keep running" if status in ("running", "scheduled") else "launch" if sign > 0 else "do not launch"
            reason = f"Significantly {'better' if sign > 0 else 'worse'}: watch_time. Within the margin: reports."
            when = {"last_day": days[-1], "decided_on": None if word == "keep running" else days[-1]}
            parts["decisions"].append(decision(word, reason, experiment=name, arm=arm, **when))
            for (metric, (better, margin)), size in zip(roles.items(), (3 * sign, 0.4, -0.7, -4), strict=True):
                names = {"experiment": name, "metric": metric, "arm": arm}
                verdict = "inconclusive" if abs(size) < 1 else "increase" if size > 0 else "decrease"
                goal = {"better": better, "margin": margin, "last_day": days[-1]}
                standing = "safe" if margin else better and ("better" if sign > 0 else "worse")
                summaries.append(summary(verdict, size, size + 5, standing=standing, **goal, **names))
                if status in ("running", "over"):
                    _add_details(parts, names, size, days)
    return tables_of(summaries, {"spillover_by_day": True, "spillover_session_segments": {"a": "b"}}, **parts)


def _add_details(parts, names, size, days):
    parts["results_by_day"] += [
        result(size + (-1) ** i * (27 - i) / 30, day=day, **names) for i, day in enumerate(days)
    ]
    for segment, values in (("device", 3), ("country", 12)):
        parts["segments"] += [
            result(size + i % 4 - 1, segment_kind="session", segment=segment, segment_value=f"{segment} {i}", **names)
            for i in range(values)
        ]
    parts["creators"] += [creator(f"{i}0481516", 0.1 / i, **names) for i in range(1, 11)]
