"""The runs of a study on disk, so that an interrupted one can go on."""

import json
import sqlite3
from contextlib import suppress
from os import PathLike
from pathlib import Path
from typing import Any, Self

from hydnet.errors import InputError

_APPLICATION_ID = 0x4879644E
"""Marks a database as one of these, so that no other is written to."""


class RunStore:
    """An SQLite file of outcomes, each under a digest of all its inputs. It is made when the first is put in.

    Each outcome is committed on its own, so a study that is killed loses only the runs under way.
    """

    def __init__(self, path: str | PathLike[str]) -> None:
        self._path = Path(path)
        self._database: sqlite3.Connection | None = None

    def get(self, key: str, /) -> dict[str, Any] | None:
        if self._database is None and not self._path.exists():
            return None
        rows = self._execute("SELECT outcome FROM runs WHERE key = ?", key)
        with suppress(ValueError, TypeError):  # A damaged row counts as missing, and its run is made again.
            return json.loads(rows[0][0]) if rows else None
        return None

    def __setitem__(self, key: str, outcome: dict[str, Any], /) -> None:
        self._execute("INSERT OR REPLACE INTO runs VALUES (?, ?)", key, json.dumps(outcome))

    def close(self) -> None:
        if self._database is not None:
            self._database.close()
            self._database = None

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def _execute(self, statement: str, *values: str) -> list[Any]:
        try:
            return (self._database or self._open()).execute(statement, values).fetchall()
        except (sqlite3.Error, OSError, UnicodeError) as error:
            self.close()
            fix = "delete it, or choose another folder"
            raise InputError.at("", f"cannot keep the runs here: {error}; {fix}", str(self._path)) from None

    def _open(self) -> sqlite3.Connection:
        self._path.parent.mkdir(parents=True, exist_ok=True)
        self._database = database = sqlite3.connect(self._path, isolation_level=None)
        [mark] = database.execute("PRAGMA application_id").fetchone()
        if mark != _APPLICATION_ID and database.execute("SELECT 1 FROM sqlite_master").fetchone():
            raise sqlite3.DatabaseError("it is another program's database")
        if database.execute("PRAGMA quick_check(1)").fetchone() != ("ok",):
            raise sqlite3.DatabaseError("it is damaged")
        # Waiting for the disk after each run would take longer than a steady state does.
        database.executescript(
            f"PRAGMA journal_mode = WAL; PRAGMA synchronous = NORMAL; PRAGMA application_id = {_APPLICATION_ID};"
            "CREATE TABLE IF NOT EXISTS runs (key TEXT PRIMARY KEY, outcome TEXT NOT NULL);"
        )
        return database
