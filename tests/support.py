"""What many tests need: the small machines of `cases/`, and the command line without a new process."""

import io
import json
import shlex
from contextlib import redirect_stderr, redirect_stdout
from dataclasses import dataclass
from pathlib import Path

import hydnet
from hydnet.cli import main

ROOT = Path(__file__).resolve().parent.parent
CASES = ROOT / "tests" / "cases"


def case(name, changes=None):
    """A model of `cases/`, by its stem."""
    return hydnet.load_model(CASES / f"{name}.toml").with_changes(changes or {})


def run(model, duration, **keys):
    return hydnet.simulate(hydnet.Scenario(model=model, duration=duration, **keys))


def events_of(result, kind):
    return [event for event in result.events if event.kind == kind]


@dataclass
class Outcome:
    status: int
    out: str
    err: str

    @property
    def json(self):
        return json.loads(self.out)


def command(line, *more):
    """Run `hydnet LINE`, with any further arguments, such as paths, taken as they are."""
    out, err = io.StringIO(), io.StringIO()
    with redirect_stdout(out), redirect_stderr(err):
        try:
            main([*shlex.split(line), *map(str, more)])
        except SystemExit as stop:
            return Outcome(stop.code or 0, out.getvalue(), err.getvalue())
    raise AssertionError("a command ends by exiting")
