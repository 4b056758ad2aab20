"""Which rows of the assignments belong to which experiment."""

from dataclasses import replace

from spillover.database import column_types, one_row, quote_text
from spillover.errors import UserError
from spillover.files.reading import Reading
from spillover.inputs.plan import ASSIGNMENTS
from spillover.settings.model import UNNAMED_EXPERIMENT, Experiment, Settings, same_name


def match_experiments(reading: Reading, settings: Settings, file: str) -> Settings:
    """An experiment that the user has not named takes its name from the file."""
    connection = reading.connection
    names = [experiment.name for experiment in settings.creator_experiments]
    if "experiment" not in column_types(connection, f"from {ASSIGNMENTS}"):
        if len(names) > 1:
            raise UserError(
                f"{file} has no column 'experiment' to tell {' and '.join(names)} apart. "
                "Name it with --assignment-column experiment=HEADER, or pick one with --experiment."
            )
        only = quote_text(names[0] if names else UNNAMED_EXPERIMENT)
        connection.execute(f"alter table {ASSIGNMENTS} add column experiment varchar default {only}")
        return settings
    query = f"select min(experiment) from {ASSIGNMENTS} group by lower(trim(experiment)) order by 1"
    found = [name for (name,) in connection.execute(query).fetchall()]
    if None in found:
        raise UserError(
            f"{file} has rows whose experiment is empty, as below a merged cell. Fill it in, or remove those rows."
        )
    listed = ", ".join(map(repr, found[:20])) + (", ..." if len(found) > 20 else "")
    if names == [UNNAMED_EXPERIMENT] and not any(same_name(UNNAMED_EXPERIMENT, name) for name in found):
        if len(found) > 1:
            raise UserError(f"{file} holds {len(found)} experiments: {listed}. Pick one with --experiment.")
        named = [replace(one, name=found[0]) if one.name in names else one for one in settings.experiments]
        return replace(settings, experiments=named)

    begun = _begun(reading, settings)
    absent = [one.name for one in begun if one.name in names and not any(same_name(one.name, name) for name in found)]
    if absent and len(absent) == len(begun):
        raise UserError(f"{file} has no experiment '{absent[0]}', only {listed}. Pick one with --experiment.")
    for name in absent:
        text = f"{file} has no experiment '{name}', only {listed}. Correct the name, or add its rows."
        reading.note(text, is_warning=True, experiment=name)
    return settings


def _begun(reading: Reading, settings: Settings) -> list[Experiment]:
    today = settings.today or one_row(reading.connection, f"select {reading.local_day('now()')}")[0]
    return [experiment for experiment in settings.experiments if (experiment.start or today) <= today]
