"""The command line against the answers in each cases.toml under cases/, each of which names its origin.

A case has `run`, and may have `exit`, `says` (in the error), `warns`, `never_warns` and `expect`, with paths into the
JSON. In a path, `kind=touchdown` picks the first such entry of a list, `kind=touchdown#2` the second, and
`kind=touchdown#` counts them. The commands of `before` run first, and `{scratch}` is an empty folder.
A file that names its `laws` is run under them.
"""

import re
import tomllib

import pytest

from tests.support import CASES, command

FILES = {path.parent: tomllib.loads(path.read_text("utf-8")) for path in sorted(CASES.rglob("cases.toml"))}
KNOWN = [
    (folder, known | {"run": known["run"] + (f" --set laws={file['laws']}" if "laws" in file else "")})
    for folder, file in FILES.items()
    for known in file["case"]
]


def look_up(data, path):
    for step in path.split("/"):
        key, is_search, wanted = step.partition("=")
        if is_search:
            wanted, is_counted, number = wanted.partition("#")
            found = [entry for entry in data if entry[key] == wanted]
            data = len(found) if is_counted and not number else found[int(number or 1) - 1]
        else:
            data = data[int(step) if isinstance(data, list) else step]
    return data


@pytest.mark.parametrize(("folder", "known"), KNOWN, ids=[known["run"][:100] for _, known in KNOWN])
def test_known_answer(folder, known, monkeypatch, tmp_path):
    monkeypatch.chdir(folder)
    if "before" in known:
        monkeypatch.setenv("HYDNET_CACHE", str(tmp_path / "cache"))
    for line in [*known.get("before", []), known["run"]]:
        outcome = command(line.replace("{scratch}", tmp_path.as_posix()), "--json")
    statuses = known.get("exit", 0)
    assert outcome.status in (statuses if isinstance(statuses, list) else [statuses]), outcome.err
    warnings = "\n".join(outcome.json["warnings"]) if outcome.out else ""
    if "or_warns" in known and re.search(known["or_warns"], warnings, re.IGNORECASE):
        return
    for word in known.get("says", []):
        assert word in outcome.err
    for pattern in known.get("warns", []):
        assert re.search(pattern, warnings, re.IGNORECASE), warnings
    assert not re.search(known.get("never_warns", "$^."), warnings, re.IGNORECASE), warnings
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
