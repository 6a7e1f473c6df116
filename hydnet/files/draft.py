"""A TOML file that is being edited. Its comments, its order and its line ends stay as they are."""

import codecs
import re
from collections.abc import Iterator, Mapping, MutableMapping, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import tomlkit
from tomlkit.items import AoT, InlineTable, Table

from hydnet.errors import InputError, located
from hydnet.files.output import replace_files
from hydnet.files.text import decoded, read_bytes
from hydnet.files.toml import MOST_BYTES, inline, parse_tables

Place = tuple[str | int, ...]
"""The keys, and the places in lists counted from 0, that lead to a value."""

_MARK = "# hydnet removes this table"


class Draft:
    def __init__(self, path: Path) -> None:
        self.path = path
        with located(str(path)):
            self._on_disk = read_bytes(path, MOST_BYTES)
            self.text = self._saved = decoded(self._on_disk)
            parse_tables(self.text)
        self._document = tomlkit.parse(self.text)

    @property
    def is_edited(self) -> bool:
        return self.text != self._saved

    @property
    def has_changed_on_disk(self) -> bool:
        try:
            return self.path.read_bytes() != self._on_disk
        except OSError:
            return True

    def get(self, place: Place) -> Any:
        """None where there is nothing."""
        holder, rest = self._walk(place)
        return None if rest else holder

    def set(self, place: Place, value: Any) -> None:
        """The place after the last of a list adds to it."""
        if is_replaced := self.get(place) is not None:
            holder, key = self._holder(place)
            holder[key] = tomlkit.value(inline(value))
        else:
            holder, (key, *within) = self._walk(place)
            for step in reversed(within):
                value = [value] if isinstance(step, int) else {step: value}
            self._add(holder, place[: len(place) - len(within) - 1], key, value)
        self._reread(tomlkit.dumps(self._document), is_in_step=is_replaced and isinstance(value, str))

    def remove(self, place: Place) -> None:
        if (old := self.get(place)) is None:
            return
        if isinstance(old, Table):
            old.comment(_MARK)
        before = tomlkit.dumps(self._document).splitlines(keepends=True)
        holder, key = self._holder(place)
        if isinstance(holder, AoT) and len(holder) == 1:
            holder, key = self._holder(place[:-1])
        del holder[key]
        self._reread(_with_next_comments(before, tomlkit.dumps(self._document).splitlines(keepends=True)))

    def return_to(self, text: str) -> None:
        self._reread(text)

    def content(self) -> bytes:
        """In UTF-8, whatever it was read in."""
        text = self.text.replace("\n", "\r\n") if b"\r" in self._on_disk else self.text
        return codecs.BOM_UTF8 * self._on_disk.startswith(codecs.BOM_UTF8) + text.encode("utf-8")

    def note_saved(self) -> None:
        self._on_disk, self._saved = self.content(), self.text

    def _reread(self, text: str, is_in_step: bool = False) -> None:
        """An edit that would spoil the file is taken back. Parsing is slow, and spared if the document `is_in_step`."""
        try:
            parse_tables(text)
            self.text = text
        finally:
            if not (is_in_step and self.text is text):
                self._document = tomlkit.parse(self.text)

    def _walk(self, place: Place) -> tuple[Any, Place]:
        """As far as there is something, and what is left of the way."""
        *_, (holder, _, rest) = self._steps(place)
        return holder, rest

    def _holder(self, place: Place) -> tuple[Any, Any]:
        *_, (holder, _, _), (_, key, _) = self._steps(place)
        return holder, key

    def _steps(self, place: Place) -> Iterator[tuple[Any, Any, Place]]:
        """Each value on the way, with its key and the rest of the way. One key may stand for several: "pump.speed"."""
        value: Any = self._document
        yield value, None, place
        while place:
            keys: dict[Any, int] = {place[0]: 1} if isinstance(value, list) else {}
            if isinstance(value, Mapping):
                keys = {".".join(map(str, place[:count])): count for count in range(1, len(place) + 1)}
            known = range(len(value)) if isinstance(value, list) else value
            if (key := next((key for key in reversed(keys) if key in known), None)) is None:
                return
            value, place = value[key], place[keys[key] :]
            yield value, key, place

    def _add(self, holder: Any, place: Place, key: Any, value: Any) -> None:
        is_list_of_tables = isinstance(value, list) and value and isinstance(value[0], Mapping)
        if holder is self._document and (isinstance(value, Mapping) or is_list_of_tables):
            holder.add(tomlkit.nl())
            holder[key] = AoT(list(map(_table, value))) if is_list_of_tables else _table(value)
        elif isinstance(holder, AoT):
            with _ending_of(holder[-1]) as ending:
                holder.append(_table(value))
                holder[-1].trivia.indent = "\n"
                ending.append(holder[-1])
        elif isinstance(holder, Table):
            with _ending_of(holder):
                holder[key] = tomlkit.value(inline(value))
        elif holder is self._document:
            holder[key] = tomlkit.value(inline(value))
        elif isinstance(holder, list):
            holder.append(tomlkit.value(inline(value)))
        else:
            self._add_inline(holder, place, key, value)

    def _add_inline(self, holder: Any, place: Place, key: Any, value: Any) -> None:
        """A table in braces is written anew, since it can hold no comments."""
        outer = next((n for n in range(1, len(place) + 1) if isinstance(self.get(place[:n]), InlineTable)), None)
        if outer is None and isinstance(holder, MutableMapping):
            holder[key] = tomlkit.value(inline(value))
            return
        whole = inner = self.get(place[:outer]).unwrap()
        if isinstance(holder, Mapping):
            for step in place[outer:]:
                inner = inner[step]
            inner[key] = value
        else:
            whole = {key: value}
        around, own = self._holder(place[:outer])
        around[own] = tomlkit.value(inline(whole))


def save(drafts: Sequence[Draft]) -> None:
    """All that are edited, or none."""
    edited = [draft for draft in drafts if draft.is_edited]
    for draft in (draft for draft in edited if draft.has_changed_on_disk):
        fix = "reload it, and make your edits again"
        raise InputError.at(
            "", f"it has changed on disk since it was opened, so nothing is saved; {fix}", str(draft.path)
        )
    replace_files({draft.path: draft.content() for draft in edited})
    for draft in edited:
        draft.note_saved()


def _table(keys: Mapping[str, Any]) -> Table:
    table = tomlkit.table()
    for key, value in keys.items():
        table[key] = tomlkit.value(inline(value))
    return table


@contextmanager
def _ending_of(table: Table) -> Iterator[list[Table]]:
    """The comments at a table's end introduce the next one, so they stay last: in the last table that is listed."""
    body, owners = table.value.body, [table]
    count = next((count for count, (key, _) in enumerate(reversed(body)) if key is not None), len(body))
    ending = [body.pop() for _ in range(count)]
    yield owners
    owners[-1].value.body.extend(reversed(ending))


def _with_next_comments(before: list[str], after: list[str]) -> str:
    """tomlkit takes away the comments below a table. Those above it are the ones that belong to it."""
    start = next((number for number, line in enumerate(before) if _MARK in line), None)
    if start is None or before[:start] + before[(end := start + len(before) - len(after)) :] != after:
        return "".join(after)
    while re.match(r"\s*(#|$)", before[end - 1]):
        end -= 1
    while start and before[start - 1].lstrip().startswith("#"):
        start -= 1
    return "".join(before[: start - (start > 0 and not before[start - 1].strip())] + before[end:])
