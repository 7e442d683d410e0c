import cndp
from cndp import examples


def test_a_new_degree_keeps_a_rise_that_is_too_small_to_subtract():
    net = examples.rescaled(cndp.Network([("s", "t", "2(1 + 1e-20x^7)", 1)], [("s", "t", 1)]), degree=2)
    assert net.edges[0].latency == "2 + 2e-20x^2"
