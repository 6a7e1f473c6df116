"""Numbers and tables as text, the same in the terminal and in reports."""

from typing import Literal

from hydnet.units.kind import Kind

Tone = Literal["good", "bad", "neutral"]
Rows = tuple[list[str], list[list[str]]]
"""A table's header and its rows."""


def number_text(value: float, kind: Kind, digits: int = 4) -> str:
    """A value in its usual unit, without the unit, and with round-off shown as zero."""
    return kind.format(value if abs(kind.shown(value)) > 1e-7 else kind.parse(f"0 {kind.unit}"), digits).split()[0]
