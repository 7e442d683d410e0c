"""A latency in pieces, typed and on its ways out and back."""

import pytest
import sympy
from sympy.abc import y

import cndp
from cndp._engine import as_typed
from cndp.explorers._studio.code import code
from cndp.explorers._studio.plan import plan_of

PIECES = [
    sympy.Max(y, 3 * y - 2, 0.5),
    1 + sympy.Piecewise((y, y <= 1.5), (2 * y - 1.5, y < 4), (y**2 - 9.5, True)),
    sympy.Piecewise((2 * y - 1, (y >= 1) & (y < 3) | (y + 1 >= 4)), (y, True)),
    2 * y + sympy.Abs(y - 1),
    y + (y - 2) * sympy.Heaviside(y - 2),
    sympy.Piecewise((y / (9 - y), y < 9), (sympy.oo, True)),
    3 * y - sympy.Min(y, 1),
]


def road(latency):
    return cndp.Network([("s", "t", latency, 1)], [("s", "t", 5)], capacity=[1])


@pytest.mark.parametrize("latency", PIECES, ids=as_typed)
def test_it_comes_back_from_a_table_a_graph_and_the_studios_code(latency, tmp_path):
    design = cndp.equilibrium(road(latency))
    design.to_csv(tmp_path / "links.csv")
    copied = {}
    exec(code(plan_of(design.network), is_network=True).partition("studio =")[0], copied)
    table = cndp.Network.from_tables(tmp_path / "links.csv", [{"origin": "s", "destination": "t", "demand": 5}])
    for net in (table, cndp.Network.from_networkx(design.to_networkx(), [("s", "t", 5)]), copied["net"]):
        for capacity in (1, 2, 4, 20):
            assert cndp.equilibrium(net, [capacity]).latency[0] == pytest.approx(float(latency.subs(y, 5 / capacity)))


def test_commas_between_arguments_are_no_decimal_commas(tmp_path):
    (tmp_path / "links.csv").write_text("from;to;latency;price\ns;t;max(1, 2x);0,5\n")
    net = cndp.Network.from_tables(tmp_path / "links.csv", [{"origin": "s", "destination": "t", "demand": 5}])
    assert cndp.equilibrium(net, [1]).latency[0] == 10


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("max(1,5x)", "put a space between arguments"),
        ("max(1, x", "closing bracket is missing"),
        ("abs(x, 1) + max(x, 1)", "Abs has the wrong number of arguments"),
        ("x < 1", "belongs in a condition"),
        ("|x - 1|", "something is missing"),
        ("Piecewise((x, x), (1, True))", "a condition needs"),
        ("Piecewise((x, x < 1), (5 + x, True))", "jumps at x = 1"),
        ("Piecewise((x, x < 1))", "Edge 0"),
        ("Piecewise((oo, True))", "Edge 0"),
        ("Piecewise((x, 2 < 1))", "Edge 0"),
        ("x + true", "belongs in a condition"),
        ("abs(" * 9 + "x" + " - 1)" * 9, "more than 6 cases"),
        ("max(" + ", ".join(f"{k}x - {k * k}" for k in range(9)) + ")", "more than 6 cases"),
    ],
)
def test_a_fault_is_named(text, message):
    with pytest.raises(cndp.InputError, match=message):
        road(text)
