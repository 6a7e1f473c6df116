"""Against the last release, which runs from a git worktree, in CPU time."""

import atexit
import json
import os
import resource
import subprocess
import sys
import tempfile
from functools import cache, partial
from pathlib import Path

from benchmarks.timing import ROOT, Row, best_of

RELEASE = "279fa09"
_NAMES = {"sine": "a pad under a 50 Hz sine", "ripple": "a pad on a nine-piston pump"}


@cache
def released():
    tree = Path(tempfile.mkdtemp())
    subprocess.run(["git", "worktree", "add", "--quiet", "--detach", tree, RELEASE], cwd=ROOT, check=True)
    atexit.register(subprocess.run, ["git", "worktree", "remove", "--force", tree], cwd=ROOT)
    return tree


def python(tree, *arguments, kept_in="off"):
    """Its CPU seconds, and what it prints."""
    settings = os.environ | {"PYTHONPATH": str(tree), "HYDNET_CACHE": kept_in}
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    done = subprocess.run([sys.executable, *arguments], cwd=tree, env=settings, check=True, stdout=subprocess.PIPE)
    return sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2]) - sum(before[:2]), done.stdout


def command_rows(work, least, *arguments):
    """The best turn counts, so that with the cache is one in which it is full."""
    with tempfile.TemporaryDirectory() as kept:

        def seconds(tree, kept_in="off"):
            return python(tree, "-m", "hydnet", *arguments, kept_in=kept_in)[0]

        old, *new = best_of(5, partial(seconds, released()), partial(seconds, ROOT, kept), partial(seconds, ROOT))
    for words, we in zip((f"{work}, from the cache", "the same without the cache"), new, strict=True):
        ratio = f"{old / we:.2f} times as fast"
        yield Row(words, f"{we:.2f} s", f"{old:.2f} s in {RELEASE}", ratio, str(least), old / we >= least)


def readme_command():
    with tempfile.TemporaryDirectory() as out:
        yield from command_rows("the README's command", 1.5, "run", "scenarios/emergency_stop.toml", "--out", out)


def bending_spindle():
    return command_rows("`steady` of the bending spindle", 2.5, "steady", "models/grinding_spindle_flexible.toml")


@cache
def busy(tree, *arguments):
    return json.loads(python(tree, ROOT / "benchmarks" / "busy_circuits.py", *map(str, arguments))[1])


def busy_circuits():
    for circuit, name in _NAMES.items():
        (_, old), (_, we) = busy(released(), circuit), busy(ROOT, circuit)
        ratio = f"{old / we:.2f} times as fast"
        yield Row(f"{name}, 10 s, warm", f"{we:.2f} s", f"{old:.2f} s in {RELEASE}", ratio, "2", old / we >= 2)


def ten_minutes():
    for circuit, name in _NAMES.items():
        short, long = (busy(ROOT, circuit, busy(ROOT, circuit)[0], duration) for duration in (10, 600))
        time, memory = long[0] / short[0], long[1] / short[1]
        ours, against = "{:.1f} s, {:.0f} MB".format(*long), "{:.2f} s, {:.0f} MB for 10 s".format(*short)
        ratio = f"{time:.0f} times the time, {memory:.1f} the memory"
        yield Row(f"{name}, 10 minutes, with its summary", ours, against, ratio, "60, 2", time <= 60 and memory <= 2)
