"""What takes long to work out, kept on disk for the next command. Nothing in it is ever needed.

An entry's name is a digest of all that it depends on: its key, hydnet's own source, and the libraries that made it. So
nothing can be stale. An entry that is damaged, and a folder that cannot be written, only cost time.
"""

import hashlib
import os
import pickle
import sys
import threading
import zlib
from collections.abc import Callable
from contextlib import suppress
from functools import cache, wraps
from importlib.util import find_spec
from pathlib import Path
from typing import Any, ParamSpec, TypeVar

FOLDER, OFF = "HYDNET_CACHE", "off"
"""The environment variable that names the folder. Only the command line has a default for it."""

_LIBRARIES = ("casadi", "chemicals", "numpy", "pint", "pydantic", "scipy", "skfem")
_MOST_BYTES, _MOST_ENTRIES = 500_000_000, 5000
_SUFFIX = ".hydnet"

Arguments = ParamSpec("Arguments")
Found = TypeVar("Found")


def usual_folder() -> str:
    """The user's own, since an entry is trusted as a .pyc file is."""
    try:
        home = Path.home() / ("Library/Caches" if sys.platform == "darwin" else ".cache")
    except RuntimeError:
        return OFF
    return str(Path(os.environ.get("LOCALAPPDATA" if os.name == "nt" else "XDG_CACHE_HOME") or home) / "hydnet")


def is_on() -> bool:
    return os.environ.get(FOLDER, "").lower() not in ("", OFF)


def recall(key: object) -> Any:
    """None if there is no such entry. A key is told by its `repr`."""
    if not is_on():
        return None
    path = _path(key)
    try:
        content = memoryview(path.read_bytes())
        if content[:4] != _checksum(path, content[4:]):
            return None
        with suppress(OSError):
            path.touch()
        return pickle.loads(content[4:])
    except Exception:  # Whatever is wrong with it, it is worked out anew.
        return None


def keep(key: object, value: object) -> None:
    if not is_on():
        return
    path, content = _path(key), pickle.dumps(value, pickle.HIGHEST_PROTOCOL)
    draft = path.with_name(f"{os.getpid()}-{threading.get_ident()}{_SUFFIX}")
    with suppress(OSError):
        path.parent.mkdir(0o700, parents=True, exist_ok=True)
        _make_room(path.parent)
        draft.write_bytes(_checksum(path, content) + content)
        draft.replace(path)


def remembered(function: Callable[Arguments, Found]) -> Callable[Arguments, Found]:
    """For a pure function whose arguments show all that they hold in their `repr`."""

    @wraps(function)
    def recalling(*arguments: Arguments.args, **keywords: Arguments.kwargs) -> Found:
        key = function.__module__, function.__qualname__, arguments, keywords
        if (found := recall(key)) is None:
            keep(key, found := function(*arguments, **keywords))
        return found

    return recalling


def _path(key: object) -> Path:
    return Path(
        os.environ[FOLDER], hashlib.sha256(f"{_makers()} {key!r}".encode(errors="replace")).hexdigest() + _SUFFIX
    )


def _checksum(path: Path, content: Any) -> bytes:
    return zlib.crc32(content, zlib.crc32(path.name.encode())).to_bytes(4)


@cache
def source_digest() -> str:
    """Of hydnet's whole text, since a version number does not change with every edit."""
    digest = hashlib.sha256()
    for folder, _, names in sorted(os.walk(Path(__file__).parent)):
        for name in sorted(name for name in names if name.endswith((".py", ".txt"))):
            digest.update(Path(folder, name).read_bytes())
    return digest.hexdigest()


@cache
def _makers() -> str:
    digest = hashlib.sha256(f"{sys.version} {sys.platform} {source_digest()}".encode())
    for origin in (spec.origin for spec in map(find_spec, _LIBRARIES) if spec and spec.origin):
        status = Path(origin).stat()
        digest.update(f"{origin} {status.st_ctime_ns} {status.st_mtime_ns} {status.st_size}".encode())
    return digest.hexdigest()


@cache
def _make_room(folder: Path) -> None:
    """Once in a process. What has gone unused for longest goes first."""
    entries = sorted(((path.stat(), path) for path in folder.glob(f"*{_SUFFIX}")), key=lambda each: -each[0].st_mtime)
    total = 0
    for count, (status, path) in enumerate(entries):
        if (total := total + status.st_size) > _MOST_BYTES or count > _MOST_ENTRIES:
            path.unlink(missing_ok=True)
