"""The binaries of a unit, from a compiler of this computer or from Zig, which builds for every platform."""

import shutil
import struct
import subprocess
import sys
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from importlib.util import find_spec
from pathlib import Path
from tempfile import TemporaryDirectory

from hydnet.errors import InputError, suggest
from hydnet.export.sources import MAIN

NONE = "none"
INSTALL_ZIG = 'run: pip install "hydnet[fmu]"'

_BUILT = "unit.bin"
# A model is a few very long functions, on which an optimiser would spend minutes.
_LIKE_GCC = ["-shared", "-fPIC", "-O0", "-fvisibility=hidden", "-DUNIT_BINARY", "-o", _BUILT, MAIN]
_LIKE_CL = ["/nologo", "/LD", "/MT", "/Od", "/DUNIT_BINARY", f"/Fe{_BUILT}", MAIN]
_MACH_PAGE = 14
"""As a power of two."""


@dataclass(frozen=True)
class Platform:
    """`folder` is its name in FMI 2.0, and `targets` are those of Zig."""

    folder: str
    suffix: str
    targets: tuple[str, ...]


PLATFORMS = {
    "windows": Platform("win64", ".dll", ("x86_64-windows-gnu",)),
    "linux": Platform("linux64", ".so", ("x86_64-linux-gnu.2.17",)),
    "macos": Platform("darwin64", ".dylib", ("x86_64-macos", "aarch64-macos")),
}
HERE = {"win32": "windows", "darwin": "macos"}.get(sys.platform, "linux")

Build = list[list[str]]
"""A command for each processor that a binary serves."""


def has_zig() -> bool:
    return find_spec("ziglang") is not None


def planned_builds(asked: Sequence[str]) -> dict[str, list[Build]]:
    """For each platform the ways to build it, best first. Unasked, it takes every platform that it can."""
    names = list(dict.fromkeys(name.lower() for name in asked))
    for name in names:
        if name not in (*PLATFORMS, NONE):
            raise InputError.at("--platform", f"there is no platform '{name}'; {suggest(name, [*PLATFORMS, NONE])}")
    plans = {
        name: (_own_builds() if name == HERE else []) + ([_zig_build(PLATFORMS[name])] if has_zig() else [])
        for name in names or (PLATFORMS if has_zig() else [HERE])
        if name != NONE
    }
    for name, builds in plans.items():
        if not builds:
            fix = f"to get one, {INSTALL_ZIG}; or write the C sources alone, with --platform {NONE}"
            raise InputError.at("--fmu", f"this computer has no C compiler that builds for {name}; {fix}")
    return plans


def _own_builds() -> list[Build]:
    # A DLL must not need the compiler's own libraries, which the importer would not find.
    linking = ["-static"] if HERE == "windows" else ["-lm"]
    flags = dict.fromkeys(["cc", "gcc", "clang"], _LIKE_GCC + linking) | ({"cl": _LIKE_CL} if HERE == "windows" else {})
    return [[[path, *flags[name]]] for name in flags if (path := shutil.which(name))]


def _zig_build(platform: Platform) -> Build:
    # Without the optimiser, Zig would add checks that stop the importer, and tables for a debugger.
    zig = [sys.executable, "-m", "ziglang", "cc", "-fno-sanitize=undefined", "-g0", "-s"]
    return [[*zig, "-target", target, *_LIKE_GCC, "-lm"] for target in platform.targets]


def binaries(sources: Mapping[str, str], identifier: str, plans: Mapping[str, list[Build]]) -> dict[str, bytes]:
    """By their paths in the unit. No name of the user's is part of any command."""
    with TemporaryDirectory(prefix="hydnet-", ignore_cleanup_errors=True) as folder:
        for name, text in sources.items():
            Path(folder, name).write_text(text, "utf-8")
        return {
            f"binaries/{PLATFORMS[name].folder}/{identifier}{PLATFORMS[name].suffix}": _built(
                name, builds, Path(folder)
            )
            for name, builds in plans.items()
        }


def _built(platform: str, builds: list[Build], folder: Path) -> bytes:
    complaints = []
    for build in builds:
        try:
            pieces = [_run(command, folder) for command in build]
            return pieces[0] if len(pieces) == 1 else universal(pieces)
        except OSError as error:
            complaints.append(f"{Path(build[0][0]).name}: {error}")
    other = "" if has_zig() else f"for another compiler, {INSTALL_ZIG}; or "
    fix = f"{other}write the C sources alone, with --platform {NONE}"
    raise InputError.at("--fmu", f"the binary for {platform} did not build ({'; '.join(complaints)}); {fix}")


def _run(command: list[str], folder: Path) -> bytes:
    (folder / _BUILT).unlink(missing_ok=True)
    done = subprocess.run(
        command, cwd=folder, stdin=subprocess.DEVNULL, capture_output=True, text=True, errors="replace", check=False
    )
    if done.returncode:
        lines = (done.stderr + done.stdout).strip().splitlines() or [f"exit status {done.returncode}"]
        raise OSError(next((line for line in lines if "error" in line), lines[-1]).strip()[:300])
    return (folder / _BUILT).read_bytes()


def universal(libraries: Sequence[bytes]) -> bytes:
    """One macOS library for Intel and Apple processors alike, since FMI 2.0 has one folder for both."""
    page = 1 << _MACH_PAGE
    header, body = struct.pack(">II", 0xCAFEBABE, len(libraries)), b""
    for library in libraries:
        body += bytes(-len(body) % page)
        processor = struct.unpack_from("<II", library, 4)
        header += struct.pack(">5I", *processor, page + len(body), len(library), _MACH_PAGE)
        body += library
    return header.ljust(page, b"\0") + body
