"""What a second core gains in a sweep."""

from functools import partial

from benchmarks import commands
from benchmarks.timing import ROOT, Row, mean_of

SCENARIO = ROOT / "scenarios" / "emergency_stop.toml"
RUNS = 200


def two_cores():
    sweep = ["sweep", SCENARIO, "--vary", f"accumulator.volume=12 l to 50 l in {RUNS}", "--json", "--jobs"]
    two, one = mean_of(3, *(partial(commands.hydnet, *sweep, cores, may_fail=True) for cores in "21"))
    work = f"a sweep of {RUNS} emergency stops on two cores, as a command"
    return Row(work, f"{two:.1f} s", f"{one:.1f} s on one", f"{one / two:.2f} times faster", "1.7", one / two >= 1.7)
