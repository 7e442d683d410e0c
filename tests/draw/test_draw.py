import pytest

import cndp
from cndp import draw, examples
from cndp.draw._style import encoded


def test_a_name_stays_text_in_tables_and_pictures():
    name = "<b>$a_"
    design = cndp.relax(cndp.Network([(name, "$\\(", "x", 1)], [(name, "$\\(", 1)]))
    assert "&lt;b&gt;<span>$</span>a_" in design._repr_html_()
    assert "&lt;b&gt;$a_" in design.network._repr_html_()
    picture = draw.network(design, titles=[name + "$"])
    assert encoded(picture.figure).startswith(b"\x89PNG")
    assert name in [text.get_text() for text in picture.figure.axes[0].texts]


@pytest.mark.parametrize("size", [2, 4, 12])
def test_a_network_without_positions_gets_a_layout(size):
    city = examples.city(size)
    assert f"{size * size} nodes" in cndp.Network(city.edges, city.commodities)._repr_html_()
