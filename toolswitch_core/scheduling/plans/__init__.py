"""The removals and pockets for one order. Start reading at `fixed_order.draft_for`."""
