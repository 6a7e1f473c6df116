import sys
from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any

from hydnet.cli.delivery import Delivery
from hydnet.cli.terminal import print_table, print_warnings, print_written, say
from hydnet.errors import InputError
from hydnet.export.compilers import INSTALL_ZIG, PLATFORMS, Build, has_zig
from hydnet.export.fmu import Fmu
from hydnet.files.output import write_files


def deliver_fmu(fmu: Fmu, file: Path, builds: Mapping[str, list[Build]], deliver: Delivery) -> None:
    if builds and has_zig() and sys.stderr.isatty():
        print(f"Compiling for {', '.join(builds)}. The first time, this can take some minutes.", file=sys.stderr)
    archive = fmu.archive(file.stem, builds)
    try:
        write_files(file.parent, {file.name: archive})
    except InputError as error:
        raise InputError(*(replace(fault, key="--fmu") for fault in error.faults)) from None
    summary = {"file": str(file), "platforms": list(builds), **fmu.summary()}
    deliver(lambda: summary, lambda: _show(fmu.title, file, summary))


def _show(title: str, file: Path, summary: dict[str, Any]) -> None:
    say(title, "bold")
    built = f"binaries for {', '.join(summary['platforms'])}" if summary["platforms"] else "no binary"
    say(f"An FMU for model exchange (FMI 2.0), with {summary['states']} states, C sources and {built}.")
    if not has_zig():
        say(f"For binaries for all of {', '.join(PLATFORMS)}, {INSTALL_ZIG}")
    if summary["switches"]:
        say(f"These switches act in it: {', '.join(summary['switches'])}.")
    rows = (
        [side, each["name"], f"{each['start']:.7g}", each["unit"]]
        for side in ("input", "output")
        for each in summary[f"{side}s"]
    )
    print_table(["", "variable", "start value", "unit"], rows, numeric=(2,))
    say()
    for note in summary["notes"]:
        say(note)
    print_warnings(summary["warnings"])
    print_written([file])
