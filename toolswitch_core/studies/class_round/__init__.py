"""A whole class plays one game: its secret requests, its store, the moves and the results."""
