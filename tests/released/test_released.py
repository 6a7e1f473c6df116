"""What worked with a released hydnet still works. Numbers may change, since a corrected result is no break.

Each folder beside this file is one release, named by its commit:

- `surface.txt`: its public names, arguments, flags and JSON keys;
- `files.zip`: its models, scenarios and manual, from `git archive COMMIT models scenarios docs/*.md`;
- `runs.sqlite`: the store that it wrote for a sweep of `pad.toml`.
"""

import importlib
import inspect
import re
import shutil
import sqlite3
import zipfile
from contextlib import closing
from pathlib import Path

import pytest

import hydnet
from hydnet.studies.cases.outcome import Outcome
from tests.support import command, run_page

RELEASES = sorted(path.parent for path in Path(__file__).parent.glob("*/surface.txt"))
COMMANDS = [
    "steady models/grinding_spindle_circuit.toml",
    "run scenarios/emergency_stop.toml --at '3 s' --set 'accumulator.volume=0.1 l'",
    "freq models/grinding_spindle.toml --input cut.fy --output cut.y --at '50 Hz'",
    "freq models/grinding_spindle.toml --bearing front --at '0 Hz'",
    "curves models/single_pad.toml --bearing pad",
    "size scenarios/supply_loss.toml --smallest accumulator.volume --between '0.1 l' '10 l'",
    "sweep models/single_pad.toml --vary 'cut.fz=-1 kN; -2 kN' --show pad.gap",
    "design models/briefs/journal.toml",
    "design models/briefs/spindle.toml",
    "steady models/cross_slide.toml",
    "run scenarios/restart_after_dip.toml",
]
"""Those whose JSON keys are recorded. A release is tried with the ones that its `surface.txt` names."""


@pytest.fixture(params=RELEASES, ids=lambda release: release.name)
def release(request, tmp_path, monkeypatch):
    """Its folder, with its files unpacked into the working directory."""
    with zipfile.ZipFile(request.param / "files.zip") as archive:
        archive.extractall(tmp_path)
    monkeypatch.chdir(tmp_path)
    return request.param


def promised(release, pattern):
    found = [
        each for line in (release / "surface.txt").read_text().splitlines() if (each := re.fullmatch(pattern, line))
    ]
    assert found
    return found


NAME, FLAG, KEY = r"(hydnet(?:\.\w+)*)\.(\w+)(?:\((\w+)\))?", r"hydnet (\w+) (--[\w-]+)", r"(\w+ \S+) --json(/.*)"


def test_every_promise_is_of_a_sort_that_is_tried(release):
    assert sum(len(promised(release, sort)) for sort in (NAME, FLAG, KEY)) == len(promised(release, ".+"))


def test_its_names_and_arguments_are_there(release):
    for module, name, argument in (each.groups() for each in promised(release, NAME)):
        thing = getattr(importlib.import_module(module), name)
        if argument:
            assert argument in (getattr(thing, "model_fields", None) or inspect.signature(thing).parameters), name


def test_its_flags_are_there(release):
    for name, flag in (each.groups() for each in promised(release, FLAG)):
        assert re.search(rf"^  {flag}\s", command(f"{name} --help").out, re.MULTILINE), (name, flag)


def key_paths(data, path=""):
    for key, value in data.items() if isinstance(data, dict) else ():
        yield f"{path}/{key}"
        yield from key_paths(value, f"{path}/{key}")
    for value in data if isinstance(data, list) else ():
        yield from key_paths(value, path)


@pytest.fixture(scope="module")
def printed():
    """The keys that commands have printed so far. Releases share most, so a command runs again only for new ones."""
    return set()


def test_its_json_keys_are_there(release, printed):
    keys = {each.groups() for each in promised(release, KEY)}
    for line in COMMANDS:
        start = " ".join(line.split()[:2])
        if any(start == each for each, _ in keys - printed):
            printed |= {(start, key) for key in key_paths(command(line, "--json").json)}
    assert keys - printed == set()


def test_its_files_open(release):
    outcome = command("check", *Path().rglob("*.toml"))
    assert outcome.status == 0, outcome.err


def test_the_python_of_its_manual_runs(release, own_part_types):
    pages = sorted(Path("docs").glob("*.md"))
    assert pages
    for page in pages:
        run_page(page, with_commands=False)


def test_its_store_opens_with_every_run_and_takes_more(release):
    shutil.copy(release / "runs.sqlite", "runs.sqlite")
    with closing(sqlite3.connect("runs.sqlite")) as database:
        keys = [key for (key,) in database.execute("SELECT key FROM runs")]
    study = hydnet.SweepStudy(model=hydnet.load_model(release / "pad.toml"), vary={"cut.fz": [-1e3]}, show=["pad.gap"])
    with hydnet.RunStore("runs.sqlite") as store:
        study.run(store=store)
        assert study.run(store=store).resumed == 1
        gaps = [Outcome.from_plain(store.get(key)).values["pad.gap"] for key in keys]
    assert sorted(gaps) == pytest.approx([25.538e-6, 27.332e-6], rel=1e-4)
