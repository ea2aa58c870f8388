"""Which settings have no effect on a result, so that none is ignored in silence."""

from collections.abc import Collection

from toolswitch_core.scenario.flat import OWNERS
from toolswitch_core.scenario.needs import Use
from toolswitch_core.scenario.settings import Scenario


def idle_settings(scenario: Scenario, asked: Collection[str] = ("compare",)) -> dict[str, str]:
    """Return each setting that does nothing for what is asked (see `Use`), with the reason."""
    use = Use(scenario, asked)
    unmet = {
        name: [need.otherwise for need in owner.needs_of(name) if not need.holds(use)]
        for name, owner in OWNERS.items()
    }
    return {name: reasons[0] for name, reasons in unmet.items() if reasons}
