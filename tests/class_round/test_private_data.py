"""Only data that no other visitor can open may be played in its real order."""

from types import SimpleNamespace

from pages.parts.class_round import starting
from toolswitch_core import Instance
from toolswitch_core.demand.example_shop import example_shop
from toolswitch_core.scenario import OwnData, Scenario
from toolswitch_core.scenario.file import OPENING_VARIABLE, save


def test_uploads_are_private_unless_the_server_opens_on_them(monkeypatch, tmp_path):
    uploaded = OwnData(Instance([1, 1, 1], [0, 1, 2, 0], names=list("ABC")), "log.csv")
    monkeypatch.setattr(starting, "inbox", lambda: SimpleNamespace(data=uploaded))
    assert starting.is_private(uploaded) and not starting.is_private(example_shop())

    resized = OwnData(Instance([2, 1, 1], [0, 1, 2, 0], names=list("ABC")), "saved")
    (tmp_path / "opening.json").write_bytes(save(Scenario(data=resized)))
    monkeypatch.setenv(OPENING_VARIABLE, str(tmp_path / "opening.json"))
    assert not starting.is_private(uploaded)
