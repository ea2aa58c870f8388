"""Policies for a machine's tool magazine."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from toolswitch_core.errors import ToolswitchError

if TYPE_CHECKING:
    from toolswitch_core.magazine import Magazine
    from toolswitch_core.model import Instance, Run, Step
    from toolswitch_core.simulation import simulate
    from toolswitch_core.switch_times import SwitchTimes

__version__ = "1.2.0"
__all__ = ["Instance", "Magazine", "Run", "Step", "SwitchTimes", "ToolswitchError", "simulate"]
_HOMES = {
    "Instance": "model",
    "Magazine": "magazine",
    "Run": "model",
    "Step": "model",
    "SwitchTimes": "switch_times",
    "simulate": "simulation",
}


def __getattr__(name: str) -> Any:
    """Import on first use, so that the dashboard can start listening before numba has loaded."""
    if name not in _HOMES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(f"{__name__}.{_HOMES[name]}"), name)
