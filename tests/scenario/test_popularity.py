from hypothesis import given
from hypothesis import strategies as st

from toolswitch_core.scenario.popularity import Popular, popular_in


@given(st.sets(st.integers(0, 8), min_size=1), st.integers(2, 1_000))
def test_popular_tools_are_found_again_in_their_weights(tools, factor):
    popular = Popular(sorted(tools), factor)
    assert popular_in(popular.weights(10)) == popular


def test_other_demand_has_no_such_description():
    for weights in [(1, 1, 1), (1, 2, 3), (0, 1, 1), (1, 2.5, 1), (-1, 1)]:
        assert popular_in(weights) is None
