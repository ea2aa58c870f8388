"""The SQLite file that holds the rounds: where it is, its format, and safe access to it."""

import os
import sqlite3
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from threading import Lock

import platformdirs

from toolswitch_core.errors import ToolswitchError

FOLDER_VARIABLE = "TOOLSWITCH_DATA"
FORMAT_VERSION = 1
_SCHEMA = f"""
BEGIN IMMEDIATE;
CREATE TABLE IF NOT EXISTS rounds (
    code TEXT PRIMARY KEY,
    key_hash TEXT NOT NULL UNIQUE,
    started REAL NOT NULL,
    expires REAL NOT NULL,
    caption TEXT NOT NULL,
    hints INTEGER NOT NULL,
    undo INTEGER NOT NULL,
    joining INTEGER NOT NULL DEFAULT 1,
    closed INTEGER NOT NULL DEFAULT 0,
    scenario BLOB NOT NULL
);
CREATE TABLE IF NOT EXISTS players (
    number INTEGER PRIMARY KEY AUTOINCREMENT,
    code TEXT NOT NULL REFERENCES rounds ON DELETE CASCADE,
    key_hash TEXT NOT NULL,
    name TEXT NOT NULL,
    removals TEXT NOT NULL DEFAULT '[]',
    turn INTEGER NOT NULL DEFAULT 0,
    hints INTEGER NOT NULL DEFAULT 0,
    undos INTEGER NOT NULL DEFAULT 0,
    UNIQUE (code, key_hash)
);
PRAGMA user_version = {FORMAT_VERSION};
COMMIT;
"""
_connections: dict[Path, sqlite3.Connection] = {}
_lock = Lock()


class StoreError(ToolswitchError):
    """The file of rounds cannot be used. The message has its path, so it is for the teacher."""


def database_path() -> Path:
    chosen = os.environ.get(FOLDER_VARIABLE)
    folder = Path(chosen) if chosen else platformdirs.user_data_path("toolswitch", appauthor=False)
    return folder / "rounds.sqlite"


@contextmanager
def transaction() -> Iterator[sqlite3.Connection]:
    """Run one transaction at a time, with expired rounds gone. It is on disk once it ends."""
    path = database_path()
    try:
        with _lock:
            connection = _connection(path)
            with connection:
                expired = connection.execute("DELETE FROM rounds WHERE expires < ?", [time.time()])
            if expired.rowcount:
                _empty_log(connection)
            with connection:
                connection.execute("BEGIN IMMEDIATE")  # a second server may share the file
                yield connection
    except (sqlite3.Error, OSError) as error:
        raise StoreError(
            f"The rounds in {path} cannot be used: {error}. Move that file away if it is damaged, "
            f"or set {FOLDER_VARIABLE} to a folder that you can write to."
        ) from None


def erase(statement: str, *values: object) -> None:
    """Run a deletion, and leave no copy of the deleted rows in SQLite's log."""
    with transaction() as connection:
        connection.execute(statement, values)
    with _lock:
        _empty_log(connection)


def delete_expired() -> None:
    """Do so now, without creating a file for someone who has never started a round."""
    if database_path().exists():
        with transaction():
            pass


def _empty_log(connection: sqlite3.Connection) -> None:
    connection.execute("PRAGMA wal_checkpoint(TRUNCATE)")


def _connection(path: Path) -> sqlite3.Connection:
    if path in _connections and not path.exists():
        _connections.pop(path).close()  # the user has deleted the file
    if path not in _connections:
        _connections[path] = _open(path)
    return _connections[path]


def _open(path: Path) -> sqlite3.Connection:
    path.parent.mkdir(parents=True, exist_ok=True)
    if not path.exists():
        path.touch(mode=0o600)
    connection = sqlite3.connect(path, check_same_thread=False)
    try:
        connection.row_factory = sqlite3.Row
        [version] = connection.execute("PRAGMA user_version").fetchone()
        if version > FORMAT_VERSION:
            raise StoreError(
                f"{path} has format version {version}, and this release reads up to "
                f"{FORMAT_VERSION}. Update toolswitch, or move that file away."
            )
        for pragma in ("journal_mode = WAL", "foreign_keys = ON", "secure_delete = ON"):
            connection.execute(f"PRAGMA {pragma}")
        if not version:
            connection.executescript(_SCHEMA)
    except BaseException:
        connection.close()
        raise
    return connection
