"""Logs in which each row holds one reading, and names the tag that it belongs to."""

import re
from dataclasses import replace

import numpy as np

from hydnet.errors import InputError, listed, suggest
from hydnet.files.logs.layout import Table
from hydnet.scenario.log_columns import Column, folded, split_header
from hydnet.scenario.log_format import Decision, setting
from hydnet.scenario.log_times import time_columns

MOST_TAGS = 2000

_TAG = re.compile(
    r"(?:var(?:iable)?|tag|signal|channel|sensor|item|point|node|param(?:eter)?|kanal|messstelle)[ _]?(?:name|id|no)?"
    r"|name|id|ch|topic|_field",
    re.IGNORECASE,
)
_VALUE = re.compile(r"_?(?:var|tag|real|mess)?[ _]?(?:value|val|wert|reading|hodnota)", re.IGNORECASE)
_UNIT = re.compile(r"units?|einheit|uom", re.IGNORECASE)
_QUALITY = re.compile(r"validity|valid|quality", re.IGNORECASE)
_BAD = re.compile(r"0|false|bad.*|invalid|uncertain.*", re.IGNORECASE)
_OWN_MARK = re.compile(r"\$\w+\$")
"""A row of the logger's own, such as $RT_OFF$."""


def with_tags(columns: list[Column], table: Table, given: str | None) -> tuple[list[Column], list[Decision]]:
    """Adds a column for each tag. The one in which they take turns is then refused."""
    times = time_columns(columns)
    place, is_sure = _tag_place(columns, table, times, given)
    if place is None:
        return columns, _marked_bad(columns, table) + (_unread_units(columns, table) if given is None else [])
    labels, header = table.texts[place].split("\n"), columns[place].name
    rows_of: dict[str, list[int]] = {}
    for row, label in enumerate(labels):
        rows_of.setdefault(label, []).append(row)
    tags = [tag for tag in rows_of if tag and not _OWN_MARK.fullmatch(tag)]
    if len(tags) > MOST_TAGS:
        raise InputError.at("tags", f"'{header}' names over {MOST_TAGS} tags; {setting('tags', 'none')}")
    read = [c for p, c in enumerate(columns[: len(table.texts)]) if p != place and c not in times and not c.is_empty]
    read = [c for c in read if _VALUE.fullmatch(c.name)] or [c for c in read if not _QUALITY.fullmatch(c.name)]
    units, quality = (_cells_of(pattern, columns, table) for pattern in (_UNIT, _QUALITY))
    is_bad = np.array([bool(_BAD.fullmatch(cell)) for cell in quality or [""] * len(labels)])
    columns, added = list(columns), []
    for column in read:
        if is_bad.any():
            marked = replace(column, values=np.where(is_bad, np.nan, column.values), first_gap="has no valid value")
        else:
            marked = column
        own = [_of_tag(marked, tag, rows_of[tag], units, is_only=len(read) == 1) for tag in tags]
        if len(own) == 1:
            whole = replace(own[0], header=column.header, name=column.name)
            own = [replace(whole, aliases=(*column.aliases, tags[0], own[0].name))]
            columns[columns.index(column)] = own[0]
            continue
        added += own
        if not is_sure:
            text = f"the labels in '{header}' may be tags, but all rows of '{column.name}' are read as one signal"
            text += f"; {setting('tags', 'none')} to confirm that, or name '{own[0].name}' or another as the column"
            doubt = Decision("tags", text, True)
            columns[columns.index(column)] = replace(column, decisions=(*column.decisions, doubt))
            continue
        fix = f"name one of {listed((each.name for each in own), 10)} as the column, or {setting('tags', 'none')}"
        refusal = f"the column '{column.name}' holds the values of {len(tags)} tags in turn; {fix}"
        columns[columns.index(column)] = replace(column, refusal=refusal, is_split=True)
    verb = "names" if is_sure else "may name"
    decisions = [Decision("tags", f"'{header}' {verb} the tag of each row: {listed(tags, 10)}")]
    if others := [tag for tag in rows_of if tag not in tags]:
        line = table.lines[rows_of[others[0]][0]]
        text = f"line {line}: rows with '{others[0]}' for a tag are passed over, and the logging may have stopped there"
        decisions.append(Decision("lines", f"{text}; leave them out with lines (--lines) to confirm that", True))
    return columns + added, decisions


def _tag_place(columns: list[Column], table: Table, times: list[Column], given: str | None) -> tuple[int | None, bool]:
    """A column names tags if its header says so, or if its labels take turns, as those of a duty cycle may too."""
    names = [folded(column.name) for column in columns[: len(table.texts)]]
    if given is not None:
        if folded(given) not in (*names, "none"):
            raise InputError.at("tags", f"there is no column '{given}'; {suggest(given, [c.name for c in columns])}")
        return names.index(folded(given)) if folded(given) in names else None, True
    has_value = any(map(_VALUE.fullmatch, names))
    for place in sorted(range(len(names)), key=lambda place: not _TAG.fullmatch(names[place])) if times else ():
        is_named, is_words = bool(_TAG.fullmatch(names[place])), columns[place].is_empty
        if not (is_named or is_words) or _UNIT.fullmatch(names[place]) or _QUALITY.fullmatch(names[place]):
            continue
        labels = np.array(table.texts[place].split("\n"), dtype=object)
        kinds, changes = len(set(labels)), int(np.sum(labels[1:] != labels[:-1]))
        if (labels == "").any() or kinds > MOST_TAGS:
            continue
        take_turns = 1 < kinds <= len(labels) / 2 and 2 * changes > len(labels)
        shares_times = bool((np.diff(times[0].values) <= 0).any())
        if is_named and is_words and (has_value or take_turns or (kinds > 1 and shares_times)):
            # A bare "name" that changes now and then may as well be that of a phase of the work.
            return place, names[place] != "name" or take_turns or shares_times
        if take_turns:
            return place, is_named or has_value or shares_times
    return None, False


def _marked_bad(columns: list[Column], table: Table) -> list[Decision]:
    """Without tags, nothing tells which of a row's values its quality is about."""
    cells = _cells_of(_QUALITY, columns, table)
    if not (bad := [row for row, cell in enumerate(cells) if _BAD.fullmatch(cell)]) or len(bad) == len(cells):
        return []
    text = f"line {table.lines[bad[0]]} is marked '{cells[bad[0]]}', but its values are used"
    return [Decision("lines", f"{text}; if they are wrong, leave such rows out with lines (--lines)", True)]


def _unread_units(columns: list[Column], table: Table) -> list[Decision]:
    if len(units := set(_cells_of(_UNIT, columns, table)) - {""}) < 2:
        return []
    fix = f"name the column of the tags with tags (--tags), or {setting('tags', 'none')} to confirm that"
    return [
        Decision("tags", f"its rows name different units ({listed(sorted(units))}), which are not used; {fix}", True)
    ]


def _cells_of(pattern: re.Pattern[str], columns: list[Column], table: Table) -> list[str]:
    found = (text for column, text in zip(columns, table.texts, strict=False) if pattern.fullmatch(column.name))
    return next((text.split("\n") for text in found), [])


def _of_tag(column: Column, tag: str, rows: list[int], units: list[str], is_only: bool) -> Column:
    name, unit = split_header(tag)
    stated = {units[row] for row in rows} - {""} if units else set()
    refusal = column.refusal
    if len(stated) > 1:
        refusal = f"the tag '{name}' is in {' and in '.join(sorted(stated))}; choose one part with lines (--lines)"
    unit = min(stated, default="") or (unit if is_only else "") or column.unit
    header, name = (tag, name) if is_only else (f"{tag}.{column.name}",) * 2
    own = np.array(rows)
    return replace(
        column, header=header, name=name, unit=unit, values=column.values[own], rows=own, refusal=refusal, aliases=()
    )
