"""The models and scenarios that come with hydnet."""

from pathlib import Path

from hydnet.errors import Fault, InputError
from hydnet.files.output import write_files

_PACKAGE = Path(__file__).resolve().parent.parent
_FOLDERS = ("models", "scenarios")


def examples_folder() -> Path:
    installed = _PACKAGE / "examples"
    return installed if installed.is_dir() else _PACKAGE.parent


def examples() -> dict[str, Path]:
    """By their paths within that folder."""
    root = examples_folder()
    files = sorted(path for name in _FOLDERS for path in (root / name).rglob("*") if path.is_file())
    return {path.relative_to(root).as_posix(): path for path in files}


def copy_examples(folder: Path) -> list[Path]:
    """Raises InputError, before anything is written, if that would replace a file that differs."""
    contents = {name: path.read_bytes() for name, path in examples().items()}
    changed = [
        name
        for name, content in contents.items()
        if (folder / name).is_file() and (folder / name).read_bytes() != content
    ]
    if changed:
        fix = "exists, and differs from the one shipped; move it away, or choose another folder"
        raise InputError(*(Fault("", fix, str(folder / name)) for name in changed))
    return write_files(folder, contents)
