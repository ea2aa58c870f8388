"""A student's messages and their answers. Nothing else about a round is ever sent to a student."""

from typing import Literal

from pydantic import BaseModel, Field, ValidationError

from toolswitch_core.errors import ToolswitchError
from toolswitch_core.exhibits.class_round.standings import first_requests, yardsticks
from toolswitch_core.exhibits.film import Json
from toolswitch_core.exhibits.game import board_json, hint_json, rival_name, rules_of_play
from toolswitch_core.exhibits.words import count
from toolswitch_core.studies.class_round import student
from toolswitch_core.studies.class_round.database import StoreError
from toolswitch_core.studies.class_round.ranking import class_checkpoint, rank, running_costs
from toolswitch_core.studies.class_round.records import Player, Round


class _Message(BaseModel):
    do: Literal["look", "join", "remove", "undo", "hint"]
    code: str = Field(max_length=100)
    key: str = Field(min_length=32, max_length=100)
    name: str = Field("", max_length=1_000)
    turn: int = -1
    tool: int | None = None


def answer(text: str | bytes) -> Json:
    """Carry out a message, and return the student's game as it then stands.

    The answer has no `board` until they have joined. A refusal comes with a `problem`. With
    `unsaved`, nothing was done, and the message is worth sending again.
    """
    try:
        message = _Message.model_validate_json(text)
    except ValidationError:
        return {"problem": "The server could not read that. Check what you typed, or reload."}
    try:
        try:
            return _view(_carry_out(message), hinted=message.do == "hint", turn=message.turn)
        except StoreError:
            raise
        except ToolswitchError as refusal:
            return _view(student.look(message.code, message.key)) | {"problem": str(refusal)}
    except StoreError:
        return {"unsaved": "The teacher's computer cannot store the round."}
    except ToolswitchError as error:
        return {"problem": str(error)}


def _carry_out(message: _Message) -> student.Seat:
    if message.do == "look":
        return student.look(message.code, message.key)
    if message.do == "join":
        return student.join(message.code, message.key, message.name)
    return student.act(message.code, message.key, message.turn, message.do, message.tool)


def _view(seat: student.Seat, hinted: bool = False, turn: int = -1) -> Json:
    round_, player = seat
    if player is None:
        return {}
    game = round_.game
    position = game.position(player.removals)
    playing = position.wanted is not None and not round_.closed
    board = board_json(game, position, informed=round_.hints)
    actions = {}
    if round_.hints and playing:
        actions["hint"] = True
        board["hintFrom"] = rival_name(game, round_.hint_policy)
        if hinted and player.turn == turn + 1:
            board["hint"] = hint_json(game, player.removals, round_.hint_policy)
    if round_.undo and not round_.closed:
        actions["undo"] = bool(player.removals)
    note = rules_of_play(game.scenario) if playing else "Your place is on the teacher's screen."
    if round_.closed:
        result, note = _result(round_, player)
        board |= {"prompt": f"The round is closed. {result}", "removable": []}
    return {
        "code": round_.code,
        "name": player.name,
        "turn": player.turn,
        "closed": round_.closed,
        "board": board | {"actions": actions},
        "note": note,
    }


def _result(round_: Round, player: Player) -> tuple[str, str]:
    """Return how the student did, and what the policies paid."""
    players = student.classmates(round_)
    ranking = rank(round_.game, players, class_checkpoint(round_.game, players, closed=True))
    for standing in ranking.ranked:
        if standing.player.number == player.number:
            return (
                f"You paid {standing.cost:,} for {first_requests(ranking)}, which is place "
                f"{standing.place} of {len(ranking.ranked)}.",
                yardsticks(ranking),
            )
    costs = running_costs(round_.game, player.removals)
    paid = f"You served {count(len(costs), 'request')} at a cost of {costs[-1] if costs else 0:,}."
    compared = f"The class is ranked on {first_requests(ranking)}." if ranking.checkpoint else ""
    return paid, compared
