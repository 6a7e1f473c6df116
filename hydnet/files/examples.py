"""The models and scenarios that come with hydnet."""

from pathlib import Path

from hydnet.errors import Fault, InputError
from hydnet.files.output import write_files

_PACKAGE = Path(__file__).resolve().parent.parent
_FOLDERS = ("models", "scenarios")


def copy_examples(folder: Path) -> list[Path]:
    """Raises InputError, before anything is written, if that would replace a file that differs."""
    installed = _PACKAGE / "examples"
    root = installed if installed.is_dir() else _PACKAGE.parent
    files = sorted(path for name in _FOLDERS for path in (root / name).rglob("*") if path.is_file())
    contents = {str(path.relative_to(root)): path.read_bytes() for path in files}
    changed = [
        name
        for name, content in contents.items()
        if (folder / name).is_file() and (folder / name).read_bytes() != content
    ]
    if changed:
        fix = "exists, and differs from the one shipped; move it away, or choose another folder"
        raise InputError(*(Fault("", fix, str(folder / name)) for name in changed))
    return write_files(folder, contents)
