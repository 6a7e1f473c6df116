"""Unit spellings of data sheets, reduced to a factor and a dimension. Pint sees single names only, never user text."""

import re
from difflib import get_close_matches
from functools import cache, lru_cache
from importlib.resources import files
from typing import Any

from hydnet.cache import remembered
from hydnet.units.numbers import normalised

PRESSURE_DATUM = re.compile(
    r"(m?bar|psi|[kMh]?Pa)[ _-]?[(\[]?(g|gauge|gage|ü|rel|a|abs|absolute?|d|diff)\.?[)\]]?", re.IGNORECASE
)
"""A pressure unit that says what it counts from: the atmosphere, vacuum, or another pressure."""

_SYMBOLS = str.maketrans(
    dict.fromkeys("µμ", "u")
    | dict.fromkeys("·⋅∙•×*", " ")
    | dict.fromkeys('"″”', "in")
    | {"º": "°", "˚": "°", "%": "percent", "‰": "permille", "⁻": "-", "−": "-", "℃": "°C", "℉": "°F"}
    | dict(zip("¹²³⁴", "1234", strict=True))
)
_PHRASES: tuple[tuple[str, Any], ...] = (
    (r"\b([Cc]elsius|[Ff]ahrenheit)\b", lambda found: found[1][0].upper()),
    (r"(?:°|\b[Dd]eg(?:rees?|\.)?|\bGrad) ?([CFK])\b", r"deg\1"),
    (r"°", "deg"),
    (r"(?<![A-Za-z])C\b", "degC"),
    (r"(?<![A-Za-z])F\b", "degF"),
    (r"\bmPa[ .-]?s(?:ec)?\b", "cP"),
    (r"\bsq(?:uare|\.)? ?(in|ft)(?:ch(?:es)?)?\b", r"\g<1>2"),
    (r"\bcu(?:bic|\.)? ?(in|ft)(?:ch(?:es)?)?\b", r"\g<1>3"),
    (r"\bUS ?(gal|gpm|GPM)\b", r"\1"),
    (r"^[Kk]g ?/ ?cm\^?2$", "kgf/cm2"),
    (r"\br\.p\.m\b\.?", "rpm"),
    (r" per ", "/"),
    (r"^u/min$", "rpm"),
)
_RUN_TOGETHER = {
    "Nm": "N m", "kNm": "kN m", "daNm": "daN m", "Nmm": "N mm", "Ncm": "N cm", "kpm": "kp m",
    "Ns": "N s", "kNs": "kN s", "Nms": "N m s",
    "kgm": "kg m", "kgcm": "kg cm", "kgmm": "kg mm", "gmm": "g mm", "gcm": "g cm", "kgK": "kg K", "mK": "m K",
    "kgdegC": "kg K", "lbdegF": "lb degF",
    "ftlb": "ft lb", "ftlbs": "ft lb", "ftlbf": "ft lb", "lbft": "lb ft", "inlb": "in lb", "lbin": "lb in",
}  # fmt: skip
_FACTOR = re.compile(r"([A-Za-z]+)(?:\^?([+-]?[1-9])(?!\d))?[ .-]*")
_ALSO_IN_CAPITALS = {"s", "ms", "sec", "min", "m", "mm", "um", "cm", "in", "ml", "cc", "lb", "lbs", "lbf", "rev", "deg"}
_NOT_CONVERTED = {
    "SUS": "Saybolt seconds are not proportional to viscosity; give the data sheet's value in cSt",
    "SSU": "Saybolt seconds are not proportional to viscosity; give the data sheet's value in cSt",
    "ton": "'ton' is ambiguous: write t for 1000 kg, or give the value in lb",
    "tons": "'tons' is ambiguous: write t for 1000 kg, or give the value in lb",
    "mPa": "'mPa' is a thousandth of a pascal; only if a million pascals are meant, write MPa",
    "gph": "'gph' is not known; for US gallons an hour, write gal/h",
    "lph": "'lph' is not known; for litres an hour, write l/h",
} | dict.fromkeys(("u", "my", "mu"), "'µ' or 'my' alone is no unit; for a micrometre, write µm or um")


@cache
def _registry() -> Any:
    import pint

    registry: Any = pint.UnitRegistry(None)
    registry.load_definitions(files(__package__).joinpath("definitions.txt").read_text("utf-8").splitlines())
    return registry


@lru_cache(maxsize=1024)
def tidy(unit: str) -> str:
    """One spelling for the many ways to type micro, degrees, products and powers."""
    unit = normalised(unit).rstrip(".").replace("**", "^").replace("''", "in").translate(_SYMBOLS)
    for phrase, short in _PHRASES:
        unit = re.sub(phrase, short, unit)
    return " ".join(re.sub(r"[A-Za-z]+", lambda word: _RUN_TOGETHER.get(word[0], word[0]), unit).split())


@lru_cache(maxsize=1024)
@remembered
def measure(unit: str) -> tuple[float, frozenset[tuple[str, float]]]:
    """The size of `unit` in SI, and its dimension. Everything after the first slash divides, as in J/kg K."""
    registry = _registry()
    quantity = registry.Quantity(1.0)
    for sign, group in _groups(unit):
        if not group or _FACTOR.sub("", group):
            raise ValueError(f"cannot read the unit '{unit}'")
        for name, power in _FACTOR.findall(group):
            # Loggers write MM and L/MIN. Only where all is in capitals is it clear that the case means nothing.
            if unit.isupper() and name.lower() in _ALSO_IN_CAPITALS:
                name = name.lower()
            if not registry.parse_unit_name(name):
                raise ValueError(_NOT_CONVERTED.get(name) or f"unknown unit '{name}'; {_fix(name)}")
            quantity = quantity * registry.Unit(registry.get_name(name)) ** (int(power or 1) * sign)
    return float(quantity.to_root_units().magnitude), frozenset(quantity.dimensionality.items())


@lru_cache(maxsize=1024)
def is_unit(text: str) -> bool:
    try:
        return bool(text and len(text) < 40 and (PRESSURE_DATUM.fullmatch(text) or measure(text)))
    except ValueError:
        return False


def _fix(name: str) -> str:
    """Only a slip in the case, or in a long name, is mended: a unit that merely looks alike has another size."""
    long_names = [known for known in _registry() if len(known) > 5 and known[:3] == name[:3].lower()]
    alike = [known for known in _registry() if known.lower() == name.lower()] or get_close_matches(
        name.lower(), long_names, cutoff=0.88
    )
    # To the registry, degC is a name of the kelvin.
    meant = {known if known.startswith("deg") else _registry().get_name(known) for known in alike}
    meant |= {known for known in _RUN_TOGETHER if known.lower() == name.lower()}
    # Milli and mega differ in their case alone.
    if len(meant) == 1 and (name[0] not in "mM" or len(name) > 5):
        return f"did you mean '{meant.pop()}'?"
    return "write one such as mm, bar, l/min or N*m"


def _groups(unit: str) -> list[tuple[int, str]]:
    """The products between slashes, each with 1 if it multiplies and -1 if it divides, as l does in bar/(l/min)."""
    text = re.sub(r"\^\(([+-]?\d)\)", r"^\1", tidy(unit))
    if re.search(r"\) ?[\^\d-]", text):
        raise ValueError(f"cannot read the unit '{unit}'; raise each unit to its power by itself")
    text = re.sub(r"/ ?\(([^()/]+)/([^()/]+)\)", r"/\1|\2", text)
    pieces = re.split(r"([/|])", "|" + re.sub(r"[()]", " ", text))
    groups = [(-1 if mark == "/" else 1, group.strip()) for mark, group in zip(pieces[1::2], pieces[2::2], strict=True)]
    return groups[1:] if groups[0][1] == "" or (groups[0][1] == "1" and len(groups) > 1) else groups
