"""A part that names `ring.*` as a node stands once at each pocket, and can be set apart there as `emergency.4`."""

from collections.abc import Mapping
from typing import Any

from hydnet.errors import Fault, InputError, dotted, suggest
from hydnet.network.tables import validated
from hydnet.parts import Part
from hydnet.parts.base.overlay import overlaid
from hydnet.parts.base.part import Port
from hydnet.parts.bearings.bearing import Bearing

EACH = ".*"


def split_apart(table: Any) -> tuple[Any, dict[str, Any]]:
    """A table without the keys that single pockets have apart, and those keys by the pocket's number."""
    if not (
        isinstance(table, Mapping) and any(isinstance(each, str) and each.endswith(EACH) for each in table.values())
    ):
        return table, {}
    apart = {key: value for key, value in table.items() if str(key).isdecimal()}
    return {key: value for key, value in table.items() if key not in apart}, apart


def pocket_counts(parts: Mapping[str, Part]) -> dict[str, int]:
    """How many times each such part stands. A node such as `feed.*` counts as the pockets that it is joined to do."""
    families = {name: found for name, part in parts.items() if (found := _families(part))}
    sizes = {name: part.pocket_count() or 0 for name, part in parts.items() if isinstance(part, Bearing)}
    for _ in families:
        for own in families.values():
            known = max(sizes.get(family, 0) for family in own.values())
            sizes |= {family: known for family in own.values() if known and family not in parts}
    faults = [fault for name, own in families.items() if (fault := _fault(name, own, sizes, parts))]
    if faults:
        raise InputError(*faults)
    return {name: sizes[next(iter(own.values()))] for name, own in families.items()}


def copies(name: str, part: Part, count: int, apart: Mapping[str, Any]) -> dict[str, Part]:
    """By their dotted names. Raises InputError."""
    numbers = [str(number + 1) for number in range(count)]
    faults = [
        Fault(dotted(name, key), f"no such pocket; they count from 1 to {count}") for key in apart.keys() - set(numbers)
    ]
    made: dict[str, Any] = {}
    for number in numbers:
        nodes = {key: f"{family}.{number}" for key, family in _families(part).items()}
        made[dotted(name, number)], found = validated(
            name, overlaid(part.given() | nodes, apart.get(number, {})), part.as_written
        )
        faults += [Fault(fault.key.replace(name, dotted(name, number), 1), fault.message) for fault in found]
    if faults:
        raise InputError(*faults)
    return made


def _families(part: Part) -> dict[str, str]:
    """By key, what stands before the star."""
    nodes = ((key, node) for key, port, node in part.ports() if node and port not in (Port.BODY, Port.PART))
    return {key: node.removesuffix(EACH) for key, node in nodes if node.endswith(EACH)}


def _fault(name: str, families: dict[str, str], sizes: Mapping[str, int], parts: Mapping[str, Part]) -> Fault | None:
    for key, family in families.items():
        if isinstance(parts[name], Bearing):
            return Fault(dotted(name, key), "a bearing cannot stand at each pocket; name one node")
        if not sizes.get(family):
            choice = [each for each, size in sizes.items() if size and each in parts]
            return Fault(
                dotted(name, key), f"'{family}' is no bearing with numbered pockets; {suggest(family, choice)}"
            )
    if len({sizes[family] for family in families.values()}) > 1:
        return Fault(name, f"{' and '.join(families.values())} differ in their number of pockets; join them one by one")
    return None
