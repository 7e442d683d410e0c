"""A Series of pandas goes by its index, and not by its order."""

import pandas as pd
import pytest

import cndp
from cndp import draw, examples

TOWNS = examples.three_towns()
TODAY = cndp.Network(TOWNS.edges, TOWNS.commodities, capacity=[1, 1, 1])
VALUES = [3.0, 1.0, 2.0]
CALLS = {
    "capacity": lambda values: cndp.equilibrium(TOWNS, values).latency.tolist(),
    "own capacity": lambda values: cndp.Network(TOWNS.edges, TOWNS.commodities, capacity=values).capacity.tolist(),
    "optimum": lambda values: cndp.system_optimum(TOWNS, values).flow.tolist(),
    "tolls": lambda values: cndp.equilibrium(TODAY, tolls=values).toll.tolist(),
    "budgets": lambda values: cndp.budgeted(TOWNS, per_edge=values).capacity.tolist(),
    "colours": lambda values: draw.network(TOWNS, color=values)._repr_html_(),
}


@pytest.mark.parametrize("index", [None, [edge[:2] for edge in TOWNS.edges]], ids=["numbers", "ends"])
@pytest.mark.parametrize("call", CALLS.values(), ids=CALLS)
def test_a_sorted_series_means_what_the_list_does(call, index):
    assert call(pd.Series(VALUES, index).sort_values()) == call(VALUES)


def test_prices_and_limits_may_name_some_edges():
    by_series = cndp.expand(TODAY, pd.Series({2: 0.5, 0: 3}), limit=pd.Series({2: 0.25}))
    assert by_series.added.tolist() == cndp.expand(TODAY, {2: 0.5, 0: 3}, limit={2: 0.25}).added.tolist()
    assert by_series.added[2] == pytest.approx(0.25)


@pytest.mark.parametrize(("index", "message"), [([1, 2, 3], "has 3"), ([0, 1, 1], "has 1 twice"), ("abc", "has 'a'")])
def test_an_index_that_names_no_edges_is_refused(index, message):
    with pytest.raises(cndp.InputError, match=f"{message}.*to_numpy"):
        cndp.equilibrium(TOWNS, pd.Series(VALUES, list(index)))


def test_series_that_are_columns_of_one_table_are_joined_by_their_index():
    frame = pd.DataFrame(TOWNS.edges)
    columns = {title: frame[title] for title in frame} | {"price": frame["price"].sort_values()}
    assert cndp.Network.from_tables(columns, TOWNS.commodities).edges == TOWNS.edges
