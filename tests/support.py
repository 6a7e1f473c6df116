"""What many tests need: the small machines of `cases/`, and the command line without a new process."""

import io
import json
import re
import shlex
import tomllib
from contextlib import redirect_stderr, redirect_stdout
from dataclasses import dataclass
from pathlib import Path

import hydnet
from hydnet.cli import main

ROOT = Path(__file__).resolve().parent.parent
CASES = ROOT / "tests" / "cases"
HANDBOOK = {"laws": "handbook"}
"""For tests whose expected numbers are the handbook's closed forms."""
BY_HAND = HANDBOOK | {"oil.film_heating": False}
"""The same for a shipped machine, at one viscosity."""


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


def run_shell(block):
    for line in filter(None, block.replace("\\\n", " ").splitlines()):
        words, _, comment = (text.strip() for text in f" {line}".partition(" # "))
        if words:
            assert words.startswith("hydnet "), f"only hydnet commands belong in an sh block: {line}"
            status = re.match(r"exits (\d)", comment)
            outcome = command(words.removeprefix("hydnet "))
            assert outcome.status == int(status[1] if status else 0), f"{line}\n{outcome.out}{outcome.err}"


def run_page(page, with_commands=True):
    """The snippets of a page of the manual, as `test_docs.py` describes."""
    namespace = {"__name__": "docs"}
    for language, block in re.findall(r"^```(\w*)\n(.*?)^```", page.read_text("utf-8"), re.MULTILINE | re.DOTALL):
        if named := re.match(r"# (\S+\.(?:toml|csv))\n", block):
            Path(named[1]).write_text(block[named.end() :], "utf-8")
        elif language == "toml":
            tomllib.loads(block)
        elif language == "python":
            exec(compile(block, page.name, "exec"), namespace)
        elif language == "sh" and with_commands:
            run_shell(block)
