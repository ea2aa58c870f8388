"""The simulation. Start reading at `serving.serve`."""

from toolswitch_core.engine.batch import Batch
from toolswitch_core.engine.protocol import WHOLE_FUTURE, Options, Plan, Policy, Removal
from toolswitch_core.engine.protocol import Voice as Voice
from toolswitch_core.engine.recording import Record, record
from toolswitch_core.engine.runner import (
    NO_BOUND,
    Outcome,
    make_plan,
    run_batch,
    set_limit,
)

__all__ = [
    "NO_BOUND",
    "WHOLE_FUTURE",
    "Batch",
    "Options",
    "Outcome",
    "Plan",
    "Policy",
    "Record",
    "Removal",
    "make_plan",
    "record",
    "run_batch",
    "set_limit",
]
