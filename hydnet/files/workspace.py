"""Reading files as an editor holds them, and none from outside its folder."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass, field
from os.path import abspath
from pathlib import Path

from hydnet.errors import InputError

Stamp = tuple[int, int] | None
"""When a file was written, and its size; None if there is none."""


@dataclass(frozen=True)
class Workspace:
    """`texts` stand in for the files of these resolved paths. `seen` gathers all files that are asked for."""

    folder: Path
    texts: Mapping[Path, str] = field(default_factory=dict)
    seen: dict[Path, Stamp] = field(default_factory=dict)

    @contextmanager
    def in_use(self) -> Iterator[None]:
        token = _current.set(self)
        try:
            yield
        finally:
            _current.reset(token)

    def resolved(self, path: Path, key: str = "", naming: str = "") -> Path:
        """Raises InputError for a path that leads out of the folder, by itself or through a link."""
        try:
            # The first test keeps a network path from being looked up.
            if Path(abspath(path)).is_relative_to(self.folder) and path.resolve().is_relative_to(self.folder):  # noqa: PTH100
                return path.resolve()
        except (OSError, ValueError, RuntimeError):
            pass
        fix = "copy it there, or start `hydnet app` in a folder that holds both"
        raise InputError.at(key, f"{path.name} lies outside the open folder; {fix}", naming)


_current: ContextVar[Workspace | None] = ContextVar("workspace", default=None)


def stamp_of(path: Path) -> Stamp:
    try:
        status = path.stat()
    except OSError:
        return None
    return status.st_mtime_ns, status.st_size


def held_text(path: Path, key: str = "", naming: str = "") -> str | None:
    """What the workspace in use holds of a file, if there is one. Raises InputError if the file is out of its reach."""
    if (workspace := _current.get()) is None:
        return None
    resolved = workspace.resolved(path, key, naming)
    workspace.seen.setdefault(resolved, stamp_of(resolved))
    return workspace.texts.get(resolved)
