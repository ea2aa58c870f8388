"""The worst case of Matzliach and Tzur (1998): nothing stays in the magazine."""

from toolswitch_core.engine import Policy, Removal

POLICY = Policy(
    name="naive",
    title="Naive",
    rule="Loads every tool when it is needed and removes it straight afterwards.",
    removal=Removal.EVERYTHING,
    needs_computer=False,
    by_hand=True,
)
