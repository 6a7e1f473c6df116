"""Unit spellings of data sheets, reduced to a factor and a dimension. Pint sees single names only, never user text."""

import re
from functools import cache, lru_cache
from importlib.resources import files
from typing import Any

from hydnet.errors import suggest

_SYMBOLS = str.maketrans(
    {"µ": "u", "μ": "u", "·": " ", "⋅": " ", "×": " ", "*": " ", "º": "°", "%": "percent", '"': "in", "⁻": "-"}
    | {"℃": "degC", "℉": "degF"}
    | dict(zip("¹²³⁴", "1234", strict=True))
)
_RUN_TOGETHER = {
    "Nm": "N m", "kNm": "kN m", "daNm": "daN m", "Nmm": "N mm", "Ns": "N s", "kNs": "kN s", "Nms": "N m s",
    "kgm": "kg m", "kgcm": "kg cm", "kgmm": "kg mm", "gmm": "g mm", "gcm": "g cm", "kgK": "kg K", "mK": "m K",
    "ftlb": "ft lb", "lbft": "lb ft", "inlb": "in lb", "lbin": "lb in",
}  # fmt: skip
_FACTOR = re.compile(r"([A-Za-z]+)(?:\^?([+-]?\d)(?!\d))?[ .-]*")


@cache
def _registry() -> Any:
    import pint

    registry: Any = pint.UnitRegistry(None)
    registry.load_definitions(files(__package__).joinpath("definitions.txt").read_text("utf-8").splitlines())
    return registry


def tidy(unit: str) -> str:
    """One spelling for the many ways to type micro, degrees, products and powers."""
    unit = unit.replace("**", "^").translate(_SYMBOLS)
    unit = re.sub(r"(?:°|\bdeg(?:rees?)?) ?([CFK])\b", r"deg\1", unit).replace("°", "deg")
    unit = re.sub(r"\b(?:mPa|cu)\b\.? ?(s|in)\b", lambda found: "cP" if found[1] == "s" else "in3", unit)
    unit = re.sub(r"[A-Za-z]+", lambda word: _RUN_TOGETHER.get(word[0], word[0]), unit)
    return " ".join(unit.replace(" per ", "/").split())


@lru_cache(maxsize=1024)
def measure(unit: str) -> tuple[float, frozenset[tuple[str, float]]]:
    """The size of `unit` in SI, and its dimension. Everything after the first slash divides, as in J/kg K."""
    registry = _registry()
    quantity = registry.Quantity(1.0)
    for place, group in enumerate(tidy(unit).split("/")):
        group = re.sub(r"[()]", "", group).strip()
        if place == 0 and group in ("", "1"):
            continue
        if not group or _FACTOR.sub("", group):
            raise ValueError(f"cannot read the unit '{unit}'")
        for name, power in _FACTOR.findall(group):
            if not registry.parse_unit_name(name):
                raise ValueError(f"unknown unit '{name}'; {suggest(name, registry)}")
            quantity = quantity * registry.Unit(registry.get_name(name)) ** (int(power or 1) * (-1 if place else 1))
    return float(quantity.to_root_units().magnitude), frozenset(quantity.dimensionality.items())
