"""What a teacher can do. Everything but starting a round takes the round's secret key."""

import secrets
import time
from collections.abc import Sequence
from typing import Literal

from toolswitch_core import limits
from toolswitch_core.errors import ToolswitchError
from toolswitch_core.scenario import Scenario
from toolswitch_core.scenario.file import save
from toolswitch_core.studies.class_round.database import database_path, erase, transaction
from toolswitch_core.studies.class_round.records import Player, Round, hashed

CODE_LETTERS = "BCDFGHJKLMNPQRSTVWXZ"  # without vowels, a code spells no word
CODE_LENGTH = 5
_DAY = 86_400
_ITS_CODE = "(SELECT code FROM rounds WHERE key_hash = ?)"

Permission = Literal["hints", "undo", "joining"]


def start_round(game: Scenario, caption: str, hints: bool = False, undo: bool = False) -> str:
    """Store a round on a scenario from `secret_game`, and return the teacher's key."""
    key, now, saved = secrets.token_urlsafe(24), time.time(), save(game)
    with transaction() as store:
        taken = {row["code"] for row in store.execute("SELECT code FROM rounds")}
        if len(taken) >= limits.MAX_ROUNDS:
            raise ToolswitchError(
                f"This computer already holds {limits.MAX_ROUNDS} rounds, which is the limit. "
                f"Delete one, or remove {database_path().name} from the data folder to delete all."
            )
        while (code := _new_code()) in taken:
            pass
        store.execute(
            "INSERT INTO rounds (code, key_hash, started, expires, caption, hints, undo, scenario) "
            "VALUES (?, ?, ?, ?, ?, ?, ?, ?)",
            [code, hashed(key), now, now + limits.ROUND_DAYS * _DAY, caption, hints, undo, saved],
        )
    return key


def rounds_of(keys: Sequence[str]) -> dict[str, Round]:
    """The rounds that these keys open, by key. Other keys are left out."""
    if not keys:
        return {}
    with transaction() as store:
        rows = {
            key: store.execute("SELECT * FROM rounds WHERE key_hash = ?", [hashed(key)]).fetchone()
            for key in keys
        }
    return {key: Round.from_row(row) for key, row in rows.items() if row}


def players_of(key: str) -> list[Player]:
    """In the order in which they joined."""
    with transaction() as store:
        query = f"SELECT * FROM players WHERE code = {_ITS_CODE} ORDER BY number"
        return [Player.from_row(row) for row in store.execute(query, [hashed(key)])]


def allow(key: str, permission: Permission, allowed: bool) -> None:
    with transaction() as store:
        store.execute(
            f"UPDATE rounds SET {permission} = ? WHERE key_hash = ?", [allowed, hashed(key)]
        )


def close_round(key: str) -> None:
    with transaction() as store:
        store.execute("UPDATE rounds SET closed = 1 WHERE key_hash = ?", [hashed(key)])


def remove_player(key: str, number: int) -> None:
    erase(f"DELETE FROM players WHERE number = ? AND code = {_ITS_CODE}", number, hashed(key))


def delete_round(key: str) -> None:
    erase("DELETE FROM rounds WHERE key_hash = ?", hashed(key))


def _new_code() -> str:
    return "".join(secrets.choice(CODE_LETTERS) for _ in range(CODE_LENGTH))
