"""The rules as an operator would be told them, and which of them a plan may recommend."""

from toolswitch_core.engine import Removal
from toolswitch_core.policies import POLICIES, get_policy, online
from toolswitch_core.scenario import Scenario

_SIMPLEST_FIRST = sorted(POLICIES.values(), key=lambda policy: policy.difficulty)
INSTRUCTIONS = {policy.name: policy.instruction for policy in _SIMPLEST_FIRST if policy.instruction}


def instruction(name: str, scenario: Scenario) -> str:
    policy, data = get_policy(name), scenario.data
    sizes = set(data.instance.sizes.tolist()) if data else {scenario.size_min, scenario.size_max}
    text = (len(sizes) == 1 and policy.equal_sizes_instruction) or policy.instruction
    return f"When a tool does not fit, {text}." if text else policy.rule


def rules_on_offer(scenario: Scenario) -> list[str]:
    """Today's rule and those that the planner allows, simplest first."""
    planner, order = scenario.planner, [*INSTRUCTIONS, *online()]
    todays = [planner.todays_policy] if planner.magazine == "owned" else []
    return sorted({*(planner.rules or _usual_rules()), *todays}, key=order.index)


def _usual_rules() -> list[str]:
    """Those that keep tools loaded and need no knowledge of the coming jobs."""
    policies = map(get_policy, online())
    return [
        policy.name
        for policy in policies
        if policy.removal is not Removal.EVERYTHING and "window" not in policy.parameters
    ]
