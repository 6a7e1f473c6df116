"""Parts of the user's own. They are code, so only the user can have them loaded: no model file can."""

import importlib.util
import sys
from importlib.metadata import entry_points
from pathlib import Path

from hydnet.errors import InputError

GROUP, FLAG = "hydnet.parts", "--parts"


def load_installed() -> None:
    for point in entry_points(group=GROUP):
        try:
            point.load()
        except Exception as error:
            raise InputError.at(
                "", f"the installed parts '{point.name}' do not load: {error!r}; repair or remove them"
            ) from None


def load_file(path: Path) -> None:
    import cloudpickle

    spec = importlib.util.spec_from_file_location(f"_own_parts_{path.stem}", path) if path.is_file() else None
    if spec is None or spec.loader is None:
        raise InputError.at(FLAG, f"there is no Python file {path}; name one that defines parts")
    module = sys.modules[spec.name] = importlib.util.module_from_spec(spec)
    try:
        spec.loader.exec_module(module)
    except Exception as error:
        raise InputError.at(FLAG, f"it does not load: {error!r}; repair it", str(path)) from None
    # The workers of a study do not have the file.
    cloudpickle.register_pickle_by_value(module)
