"""What the field's files say beyond a road's time and capacity: centroids, uses, candidates, and what is not read."""

import pickle
import re

import networkx as nx
import pytest

import cndp
from cndp import InputError, Network

pytestmark = pytest.mark.filterwarnings("error")

BPR = {"b": 0.15, "power": 4}
# A slow street from 10 to 20, and a quick way round it through the town 3.
STREETS = {
    "from_node_id": [1, 10, 20, 10, 3],
    "to_node_id": [10, 20, 2, 3, 20],
    "vdf_fftt": [1, 9, 1, 1, 1],
    "capacity": [500] * 5,
    "length": [1] * 5,
}
ZONE_TRIPS = {"o_zone_id": [1], "d_zone_id": [2], "volume": [60]}
TRIP = {"origin": [1], "destination": [2], "demand": [60]}
NODES = [1, 2, 3, 10, 20]
THROUGH = [60, 0, 60, 60, 60]


def read(links=STREETS, trips=ZONE_TRIPS, nodes=None, columns=None, **options):
    return Network.from_tables(links, trips, nodes, columns=BPR | (columns or {}), price=1, **options)


def flow(net):
    return cndp.equilibrium(net).flow.round(6).tolist()


def test_a_node_that_is_a_zone_of_its_own_number_is_a_centroid():
    nodes = {"node_id": NODES, "zone_id": [1, 2, 3, None, "NaN"]}
    assert flow(read(nodes=nodes)) == [60, 60, 60, 0, 0]
    assert flow(read(nodes=nodes, columns={"zone": None})) == THROUGH
    assert flow(read(nodes=nodes | {"zone_id": NODES})) == THROUGH
    assert flow(read(nodes=nodes | {"node_type": ["centroid", "centroid", "", "", ""]})) == THROUGH


@pytest.mark.parametrize("marks", [{"is_centroid": [1] * 5}, {"zone_id": [1, 2, 3, 10, None]}])
@pytest.mark.parametrize("drop", [False, True])
def test_doubtful_centroids_are_lifted_by_the_reader_alone(marks, drop):
    nodes = {"node_id": NODES} | marks
    trips = {"origin": [1, 3], "destination": [2, 20], "demand": [0.001, 60]}
    with pytest.raises(InputError, match="1 of the 2 commodities.*columns={'zone': None}"):
        read(trips=trips, nodes=nodes, drop_unreachable=drop)
    assert flow(read(trips=TRIP, nodes=nodes, columns={"zone": None})) == THROUGH


@pytest.mark.parametrize(("role", "marks"), [("zone", [1, 1, 0, 1, 0]), ("node_type", ["", "", "", "centroid", ""])])
def test_a_trip_that_a_marked_centroid_cuts_off_is_refused_with_the_cure(role, marks):
    nodes = {"node_id": NODES, role: marks}
    with pytest.raises(InputError, match=f"through a centroid.*columns={{'{role}': None}}"):
        read(trips=TRIP, nodes=nodes)
    assert flow(read(trips=TRIP, nodes=nodes, columns={role: None})) == THROUGH


@pytest.mark.parametrize(
    ("title", "road", "track"),
    [
        ("allowed_uses", "auto", "bike"),
        ("allowed_uses", "", "WALK, BIKE"),
        ("allowed_uses", "bike;sov", "none"),
        ("allowed_uses", "auto;hovercraft", "railway"),
        ("VDF_allowed_uses1", "sov;hov2", "bus"),
        ("modes", "ctw", "bw"),
    ],
)
def test_cars_keep_off_the_links_of_others_whose_cells_may_be_empty(title, road, track):
    links = STREETS | {title: [road] * 3 + [track] * 2}
    assert flow(read(links, TRIP)) == [60, 60, 60, 0, 0]
    assert flow(read(links, TRIP, columns={"allowed_uses": None})) == THROUGH
    bare = read(links | {"capacity": [500, 500, 500, None, "NaN"], "directed": [1, 1, 1, 1, None]}, TRIP)
    assert cndp.best_of_two(bare).flow.tolist() == pytest.approx([60, 60, 60, 0, 0, 0])


def test_a_link_must_be_open_in_every_column_of_uses():
    links = STREETS | {"allowed_uses": ["auto"] * 5, "vdf_allowed_uses1": ["", "", "", "bus", ""]}
    assert flow(read(links, TRIP)) == [60, 60, 60, 0, 0]


@pytest.mark.parametrize(
    ("title", "value", "neutral"),
    [
        ("allowed_uses", "hovercraft", "all"),
        ("allowed_uses", "no cars", ""),
        ("VDF_allowed_uses2", "bus", "auto"),
        ("access", "private", "yes"),
        ("toll", 2.5, "0.0"),
        ("Toll (€)", "0,5", "NaN"),
        ("toll_auto", 1, 0),
        ("VDF_tollsov1", 1, None),
        ("is_tolled", True, False),
        ("VDF_preload", 400, 0),
        ("preload_ab", 400, 0),
        ("vdf_plf", 0.8, 1),
        ("VDF_PHF1", 0, 1),
        ("VDF_penalty", 5, 0),
        ("VDF_fftt2", 3, ""),
        ("vdf_type", "akcelik", "BPR"),
        ("vdf_never_heard_of", 2, 0),
        ("dir_flag", 0, 1),
        ("cost", 3, 0),
        ("Year", 2030, 2020),
    ],
)
def test_a_column_that_would_change_the_answer_is_refused_unless_neutral_or_ignored(title, value, neutral):
    links = STREETS | {title: [neutral] * 3 + [value, neutral]}
    with pytest.raises(InputError, match=re.escape(f"ignore=[{title!r}]")):
        read(links, TRIP)
    assert flow(read(links, TRIP, ignore=[title.upper()])) == THROUGH
    assert flow(read(STREETS | {title: [neutral] * 5}, TRIP)) == THROUGH


def test_one_refusal_names_all_such_columns():
    with pytest.raises(InputError, match=r"ignore=\['toll_auto', 'VDF_preload'\]"):
        read(STREETS | {"toll_auto": [1] * 5, "vdf_plf": [1] * 5, "VDF_preload": [1] * 5}, TRIP)
    with pytest.raises(InputError, match=r"No link is open to cars.*ignore=\['allowed_uses'\]"):
        read(STREETS | {"allowed_uses": ["bike"] * 5}, TRIP)


def test_fields_that_change_nothing_pass_in_silence():
    links = STREETS | {"dir_flag": [-1] * 5, "directed": [1] * 5, "vdf_free_speed_mph": [30] * 5, "houses": [3] * 5}
    assert flow(read(links, TRIP, {"node_id": NODES, "ctrl_type": ["none", "", "no_control", 0, ""]})) == THROUGH


@pytest.mark.parametrize("times", [{"latency": ["1 + x"] * 2}, {"fftt": [1, 1], "b": [1, 1], "power": [1, 1]}])
def test_tolls_count_with_a_factor(times):
    """By hand: 1 + v + 0.5·4 = 1 + (4 − v) at v = 1."""
    links = {"from": [1, 1], "to": [2, 2], "toll": [4, None], "capacity": [1, 1], "price": [1, 1]} | times
    assert flow(Network.from_tables(links, [(1, 2, 4)], toll_factor=0.5)) == [1, 3]
    assert flow(Network.from_tables(links, [(1, 2, 4)], toll_factor=0)) == [2, 2]
    with pytest.raises(InputError, match="toll_factor="):
        Network.from_tables(links, [(1, 2, 4)], columns={"toll": "toll"})


def test_signals_are_refused():
    nodes = {"node_id": NODES, "ctrl_type": ["none", "", "", "signal", ""]}
    with pytest.raises(InputError, match="delays at junctions"):
        read(trips=TRIP, nodes=nodes)
    assert flow(read(trips=TRIP, nodes=nodes, ignore="ctrl_type")) == THROUGH


@pytest.mark.parametrize("name", ["movement.csv", "Segment.CSV", "lane_tod.csv", "link_tod.csv", "signal_timing.csv"])
def test_a_file_beside_the_links_is_refused_unless_empty_or_ignored(name, tmp_path):
    (tmp_path / "link.csv").write_text("from_node_id,to_node_id,vdf_fftt,length\n1,2,1,1\n")
    (tmp_path / "link_performance.csv").write_text("link_id,volume\n1,60\n")
    (tmp_path / name).write_text("id,link_id\r\n,\r\n")
    assert len(read(tmp_path / "link.csv", TRIP).edges) == 1
    (tmp_path / name).write_text("id,link_id\n1,1\n")
    with pytest.raises(InputError, match=re.escape(f"ignore=[{name!r}]")):
        read(tmp_path / "link.csv", TRIP)
    assert len(read(tmp_path / "link.csv", TRIP, ignore=[name]).edges) == 1


def test_the_nodes_beside_the_links_say_where_the_zones_are(tmp_path):
    (tmp_path / "link.csv").write_text("from_node_id,to_node_id,vdf_fftt,length\n1,2,1,1\n2,3,1,1\n")
    (tmp_path / "Node.csv").write_text("node_id,zone_id\n1,\n2,1\n3,2\n")
    assert read(tmp_path / "link.csv").commodities == ((2, 3, 60),)
    assert read(tmp_path / "link.csv", ignore=["node.csv"]).commodities == ((1, 2, 60),)


@pytest.mark.parametrize(
    ("titles", "cells", "config", "minutes"),
    [
        ("length,free_speed", "6000,60", "meter,kph", 6),
        ("length,free_speed", "5280,30", "ft,mph", 2),
        ("length (km),free_speed", "6,60", "mile,km/h", 6),
        ("Length [mi],Free speed [km/h]", "10,16.09344", "", 60),
        ("length,free_speed", ",,m,m/s\n1,2,1200,10", "", 2),
        ("length,vdf_free_speed_mph", "1,30", "mile,", 2),
        ("length,free_speed", "30,60", "", 0.5),
        ("length,free_flow_time (s)", "1,90", "", 1.5),
        ("length,free_flow_time", "1,90", "furlong,knots", 90),
        ("length,latency (S)", "1,0.5 + x^2", "", 0.5),
        ("length,latency (h)", "1,0.5 + x^2", "", 30),
    ],
)
def test_where_units_are_stated_times_are_in_minutes(titles, cells, config, minutes, tmp_path):
    rows = cells if "\n" in cells else f"1,2,{cells}"
    (tmp_path / "link.csv").write_text(f"from_node_id,to_node_id,{titles}\n{rows}\n")
    (tmp_path / "config.csv").write_text(f"long_length,speed\n{config}\n")
    assert cndp.equilibrium(read(tmp_path / "link.csv", TRIP), [1e9]).latency == pytest.approx([minutes])


@pytest.mark.parametrize(
    ("times", "message"),
    [
        ({"length": [1], "free_speed (km/h)": [1]}, "only one has a unit.*'length'"),
        ({"length": [1], "time (0.01 h)": [1]}, "The unit '0.01 h' is not known"),
    ],
)
def test_a_unit_that_is_missing_or_unknown_is_refused(times, message):
    with pytest.raises(InputError, match=message):
        read({"from": [1], "to": [2]} | times, TRIP)


def test_empty_cells_are_counted_and_the_way_out_is_named():
    links = STREETS | {"capacity": [500, None, 500, None, None], "allowed_uses": ["auto"] * 4 + ["walk"]}
    with pytest.raises(InputError, match="row 1, .* 2 such cells in 5 rows.*allowed_uses.*columns={'capacity': "):
        read(links, TRIP)
    assert read(links, TRIP, columns={"capacity": 70}).capacity.tolist() == [70, 70, 70, 70, 0]


@pytest.mark.parametrize("titles", [("init_node", "term_node", "demand"), ("a_node", "b_node", "trips"), "ijk"])
def test_trips_under_other_titles_are_rows_and_no_matrix(titles, tmp_path):
    (tmp_path / "trips.csv").write_text(f"{','.join(titles)}\n1,1,0\n1,3,0\n1,2,25\n3,2,5\n")
    assert read(trips=tmp_path / "trips.csv").commodities == ((1, 2, 25), (3, 2, 5))


def test_unknown_titles_above_four_trips_are_no_caption_of_a_matrix(tmp_path):
    (tmp_path / "trips.csv").write_text("i,j,k\n1,2,3\n3,3,0\n1,3,7\n3,2,5\n")
    with pytest.raises(InputError, match="may be rows of origin"):
        read(trips=tmp_path / "trips.csv")


def instance(folder, titles="init_node term_node capacity length free_flow_time b power speed toll link_type cost"):
    """Two roads 1 + x in a row. For the first, the best load at the price 9 is 3."""
    links = "1 2 1 50 1 1 1 0 0 1 9 ;\n2 3 1 50 1 1 1 0 0 1 0 ;\n"
    (folder / "net.tntp").write_text(f"<NUMBER OF LINKS> 2\n<END OF METADATA>\n~ {titles} ;\n{links}")
    (folder / "trips.tntp").write_text("Origin 1\n3 : 12;\n")
    return folder / "net.tntp", folder / "trips.tntp"


def candidates():
    links = {"from": [1, 2], "to": [2, 3], "latency": ["1 + x"] * 2, "capacity": [1, 1], "price": [9, None]}
    return Network.from_tables(links, [{"origin": 1, "destination": 3, "demand": 12}])


def through_csv(design, folder):
    design.to_csv(folder / "links.csv")
    return Network.from_tables(folder / "links.csv", [{"origin": 1, "destination": 3, "demand": 12}])


def through_graphml(design, folder):
    nx.write_graphml(design.to_networkx(), folder / "net.graphml")
    return Network.from_networkx(nx.read_graphml(folder / "net.graphml", node_type=int), [(1, 3, 12)])


OLD_TITLES = "Init node\tTerm node\tCapacity\tLength\tFree Flow Time (min)\tB\tPower\tSpeed limit\tToll\tType\tCost"
PRICED_IN_PART = {
    "table": lambda folder: candidates(),
    "TNTP": lambda folder: cndp.read_tntp(*instance(folder)),
    "older TNTP": lambda folder: cndp.read_tntp(*instance(folder, OLD_TITLES)),
    "TNTP with prices": lambda folder: cndp.read_tntp(*instance(folder, OLD_TITLES.replace("Cost", "Price"))),
    "pickle": lambda folder: pickle.loads(pickle.dumps(candidates())),
    "rescaled": lambda folder: cndp.examples.rescaled(candidates()),
    "graph": lambda folder: Network.from_networkx(candidates().to_networkx(), [(1, 3, 12)]),
    "CSV": lambda folder: through_csv(cndp.equilibrium(candidates()), folder),
    "GraphML": lambda folder: through_graphml(cndp.equilibrium(candidates()), folder),
}


@pytest.mark.parametrize("source", PRICED_IN_PART)
def test_a_road_without_a_price_is_no_candidate_and_is_not_free(source, tmp_path):
    net = PRICED_IN_PART[source](tmp_path)
    assert cndp.expand(net).added == pytest.approx([3, 0])
    assert repr(cndp.equilibrium(net, [4, 4])) == "<Design: travel time 96>"
    for solver in (cndp.relax, cndp.best_of_many, cndp.single_sink, cndp.optimum, lambda net: cndp.budgeted(net, 5)):
        with pytest.raises(InputError, match=r"Edge 1 .* has no price.*1 of the 2.*cndp\.expand"):
            solver(net)


@pytest.mark.parametrize(
    ("titles", "name"), [(OLD_TITLES, "cost"), ("", "column 11"), (OLD_TITLES.replace("Cost", "preload"), "preload")]
)
def test_a_tntp_column_that_is_not_obeyed_is_refused_unless_ignored(titles, name, tmp_path):
    with pytest.raises(InputError, match=re.escape(f"ignore=[{name!r}]")):
        cndp.read_tntp(*instance(tmp_path, titles), price=2)
    net = cndp.read_tntp(*instance(tmp_path, titles), price=2, ignore=[name])
    assert [edge.price for edge in net.edges] == [100, 100]


def test_costs_under_too_few_titles_are_refused(tmp_path):
    with pytest.raises(InputError, match="11 values for 8 titles"):
        cndp.read_tntp(*instance(tmp_path, "tail head capacity length free_flow_time b power cost"))
