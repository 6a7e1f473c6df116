"""The command line against the answers in cases/cases.toml, each of which names its origin."""

import tomllib

import pytest

from tests.support import CASES, command

KNOWN = tomllib.loads((CASES / "cases.toml").read_text("utf-8"))["case"]


def look_up(data, path):
    for step in path.split("/"):
        key, is_search, wanted = step.partition("=")
        if is_search:
            data = next(entry for entry in data if entry[key] == wanted)
        else:
            data = data[int(step) if isinstance(data, list) else step]
    return data


@pytest.mark.parametrize("known", KNOWN, ids=lambda known: known["run"])
def test_known_answer(known, monkeypatch):
    monkeypatch.chdir(CASES)
    outcome = command(known["run"], "--json")
    assert outcome.status == known.get("exit", 0), outcome.err
    for word in known.get("says", []):
        assert word in outcome.err
    for expect in known.get("expect", []):
        found = look_up(outcome.json, expect["path"])
        if "minus" in expect:
            found -= look_up(outcome.json, expect["minus"])
        if "equals" in expect:
            assert found == expect["equals"]
        elif "value" in expect:
            assert found == pytest.approx(expect["value"], rel=expect.get("rel", 0.01), abs=0), expect["path"]
        else:
            assert expect.get("above", -float("inf")) < found < expect.get("below", float("inf")), expect["path"]
