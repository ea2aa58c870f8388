"""Grouping jobs into setups, when a stop costs time. Start reading at `search.reorder`."""
