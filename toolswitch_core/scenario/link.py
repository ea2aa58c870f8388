"""Settings in a URL's query. A setting that is left out has its default."""

from collections.abc import Mapping, Sequence
from typing import Any

from toolswitch_core.errors import SettingError
from toolswitch_core.policies import POLICIES
from toolswitch_core.scenario.flat import OWNERS, flatten, from_text, to_text, updated
from toolswitch_core.scenario.scheduling import ATTACHMENTS
from toolswitch_core.scenario.settings import Scenario

VERSION = "3"
_KNOWN_VERSIONS = ("1", "2", VERSION)  # each only adds settings
_DEFAULTS = flatten(Scenario())


def to_link(values: Mapping[str, Any], *, own_data: bool = False) -> dict[str, str]:
    # The default selection of policies may grow, and a phase table would imply its own N and T.
    always = {"policies", "tools", "periods"} if values["phase_table"] else {"policies"}
    if values.get("order_within"):  # which would imply a delay of its own
        always.add("max_delay")
    written = [
        name
        for name in values
        if name in OWNERS and (values[name] != _DEFAULTS[name] or name in always)
    ]
    query = {"v": VERSION} | {name: to_text(name, values[name]) for name in written}
    return query | {"data": "own"} if own_data or any(map(values.get, ATTACHMENTS)) else query


def from_link(query: Mapping[str, Sequence[str]]) -> tuple[dict[str, Any], list[str]]:
    """The settings, and a message for each part of the link that could not be used."""
    values, problems = dict(_DEFAULTS), []
    for name, texts in query.items():
        if len(set(texts)) > 1:
            problems.append(f'"{name:.60}" is given more than once. The last value is used.')
        if name == "v":
            if texts[-1] not in _KNOWN_VERSIONS:
                problems.append(
                    f'Its version is "{texts[-1]:.20}", and this release knows up to {VERSION}. '
                    "Update toolswitch if results differ."
                )
        elif name == "data":
            problems.append(
                "It was made on someone's own data, which a link does not carry. "
                "Open their scenario file instead."
            )
        else:
            try:
                values[name] = from_text(name, texts[-1], typed=False)
            except SettingError as error:
                used = (
                    f" For now it is {to_text(name, values[name]) or 'empty'}."
                    if name in values
                    else ""
                )
                problems.append(f"{error}{used}")
    values = updated(_DEFAULTS, {name: values[name] for name in query if name in values})
    if unknown := [name for name in values["policies"] if name not in POLICIES]:
        problems.append(
            f'There is no policy "{unknown[0]:.60}" here, so it is left out. '
            "If it is a plugin, start toolswitch with --plugin."
        )
    values["policies"] = tuple(
        dict.fromkeys(name for name in values["policies"] if name in POLICIES)
    )
    return values, problems
