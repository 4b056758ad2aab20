"""Ids and arms: one thing in several spellings is one, and two things stay two."""

import base64
import uuid

import pytest

from python_checks.tests.files.reader import EPOCH, refused
from spillover.files.near_misses import check_creator_spellings
from spillover.files.reading import Reading
from spillover.files.table import Kind
from spillover.inputs.load import IN_LOG, load_inputs
from spillover.settings.model import Settings


@pytest.mark.parametrize(
    ("values", "expected", "note"),
    [
        (["007", "7", "12e45", "1.10", "1.0"], ["007", "7", "12e45", "1.10", "1.0"], ""),
        (["7.0", "", "80.0"], ["7", None, "80"], "7.0"),
        (["7", "NA", "nan"], ["7", None, None], "read as empty"),
        (["ann", "NULL", r"\N"], ["ann", None, None], "read as empty"),
        (["ann", "nan"], ["ann", "nan"], "nullif"),
    ],
)
def test_ids(reader, values, expected, note):
    assert reader.column(Kind.ID, values) == expected
    assert note in reader.notes if note else not reader.notes


@pytest.mark.parametrize("mangled", ["7.1E+18", "7,12346E+18", "7E+18", "7.1e18", "7123456789012345856.0", "#N/A"])
def test_mangled_ids_are_refused(reader, mangled):
    with refused("data row 2", mangled):
        reader.column(Kind.ID, ["1", mangled])


def test_typed_ids(reader):
    for value in ("7", "7::double", "7::decimal(20, 2)", "7::ubigint", "' 7 '"):
        assert reader.field(reader.parquet(f"select {value} as x"), Kind.ID) == ["7"]
    for value in ("7123456789012345678::double", "16777217::float"):
        with refused("lost digits"):
            reader.field(reader.parquet(f"select {value} as x"), Kind.ID)


def test_labels_are_kept_as_written(reader):
    assert reader.column(Kind.LABEL, ["NA", "none", "01", "1.0"]) == ["NA", "none", "01", "1.0"]


def compare_creators(reader, seen, listed, guessed_code_page=False):
    reader.reading = Reading(reader.connection, reader.folder, guessed_code_page=guessed_code_page)
    for table, ids in (("seen_ids", seen), ("listed_ids", listed)):
        reader.connection.execute(f"create or replace table {table} as select unnest(?) as creator_id", [ids])
    check_creator_spellings(reader.reading, IN_LOG._replace(name="seen_ids"), "listed_ids")
    return reader.warnings


def test_creators_that_the_files_spell_differently(reader):
    assert "'007' and the assignments have '7'" in compare_creators(reader, ["007", "8"], ["7", "8"])
    assert not compare_creators(reader, ["007", "7", "x"], ["007", "7", "y"])
    assert not compare_creators(reader, ["1", "7123456789012345678"], ["1", "7123456789012345679"])
    with refused("cut long ids"):
        compare_creators(reader, ["7123456789012345678"], ["7123456789012340000"])
    with refused("--encoding"):
        compare_creators(reader, ["Łucja"], ["Łucja".encode("cp1250").decode("cp1252")], guessed_code_page=True)


ONE, TWO = uuid.UUID("87a36c29-bd12-5811-9acd-13f98d8a1b52"), uuid.UUID("228d908c-ab8a-59bc-bc4c-aa566ad9c188")


def load(reader, seen, listed, arms=("control", "hd")):
    """Each of `seen` is a viewer and a creator. Returns the viewers, and the arm that each view is joined to."""
    log = "viewer_id,creator_id,viewed_at\n" + "".join(f"{one},{one},{EPOCH + i}\n" for i, one in enumerate(seen))
    assignments = "creator_id,arm\n" + "".join(f"{creator},{arm}\n" for creator, arm in listed.items())
    reader.reading = Reading(reader.connection, reader.folder)
    reader.connection.execute("drop table if exists input_impressions; drop table if exists input_assignments")
    settings = Settings.from_vars({"spillover_experiments": {"a": {"arms": dict.fromkeys(arms, 1 / len(arms))}}})
    load_inputs(reader.reading, settings, str(reader.write(log)), str(reader.write(assignments, "arms.csv")))
    query = (
        "select viewer_id, arm from input_impressions left join input_assignments using (creator_id) order by viewed_at"
    )
    return tuple(map(list, zip(*reader.connection.execute(query).fetchall(), strict=True)))


def test_spellings_of_a_uuid_are_one_id(reader):
    spellings = [ONE, str(ONE).upper(), ONE.hex, f"{{{ONE}}}", ONE.urn, f"0x{ONE.hex.upper()}", f"\\x{ONE.hex}"]
    spellings.append(base64.b64encode(ONE.bytes).decode())
    viewers, arms = load(reader, [*spellings, TWO.hex], {ONE: "hd", str(TWO).upper(): "control"})
    assert viewers == [str(ONE)] * 8 + [TWO.hex]
    assert arms == ["hd"] * 8 + ["control"]
    assert "creator_id: 2 of the ids have several spellings" in reader.notes
    assert not reader.warnings


def test_ids_whose_case_matters_stay_apart(reader):
    ids = ["aB", "Ab", "dQw4w9WgXcQdQw4w9WgXcQ000", "dqw4w9wgxcqdqw4w9wgxcq000", str(ONE).upper()]
    arms = ["hd", "control", "hd", "control", "hd"]
    assert load(reader, [*ids, "AB"], dict(zip(ids, arms, strict=True))) == ([*ids, "AB"], [*arms, None])
    assert not reader.notes


def test_ids_stored_as_bytes(reader):
    for value, expected in (
        (f"unhex('{ONE.hex}')", str(ONE)),
        (f"uuid '{ONE}'", str(ONE)),
        ("encode('zoë')", "zoë"),
        ("encode('sixteen letters!')", "sixteen letters!"),
        ("unhex('00ff')", "00ff"),
    ):
        assert reader.field(reader.parquet(f"select {value} as x"), Kind.ID) == [expected]
    reader.parquet(f"select unhex('{ONE.hex}') as x", "log/a.parquet")
    reader.parquet(f"select '{TWO}' as x", "log/b.parquet")
    assert reader.field(reader.folder / "log", Kind.ID) == [str(ONE), str(TWO)]


def test_two_spellings_within_the_log_get_a_warning(reader):
    assert "'Ann' and the assignments have 'ann'" in compare_creators(reader, ["ann", "Ann", "bob"], ["ann", "bob"])


def test_an_id_from_each_side_is_shown_when_few_are_found(reader):
    warning = compare_creators(reader, ["ann", "bob"], ["cy", "di"])
    assert (
        "0 of the 2 listed creators are in the log. The assignments have ids like 'cy', and the log like 'ann'"
        in warning
    )
    assert "like 'c_2', and the log like '2'" in compare_creators(reader, ["1", "2", "3"], ["1", "c_2", "c_3"])
    idle, unlisted = [str(i) for i in range(1, 500)], [str(i) for i in range(450, 1000)]
    assert not compare_creators(reader, unlisted, idle)


def test_numbered_arms_take_the_spelling_of_the_design(reader):
    for stored, design in ((["0.0", "1.0"], ["0", "1"]), (["0", "1"], ["0.0", "1.0"]), (["1", "1.0"], ["1", "1.0"])):
        assert load(reader, "ab", dict(zip("ab", stored, strict=True)), design)[1] == design
    assert load(reader, "ab", {"a": "1.10", "b": "1.1"}, ["1.1", "2"])[1] == ["1.10", "1.1"]
