"""A reader's own tables, and the files that a design is taken away in."""

import csv
import math
import random
import re
from pathlib import Path

import networkx as nx
import numpy as np
import pytest
import sympy

import cndp
from cndp import InputError, Network
from cndp._formats import columns
from tests.formats.workbooks import workbook

pytestmark = pytest.mark.filterwarnings("error")

LINKS = "from,to,latency,price,capacity\nKöln,Bonn,1+0.5x,1.25,1200\nBonn,Trier,2.5x^2,3,800.5\nKöln,Trier,7.5,0,90\n"
ROWS = "origin,destination,demand\nKöln,Trier,1500\nBonn,Trier,0.75\nKöln,Köln,9\nTrier,Bonn,0\n"
MATRIX = ",Köln,Bonn,Trier\nKöln,9,0,1500\nBonn,0,0,0.75\nTrier,0,0,0\n"
NODES = "node,x,y,zone\nKöln,0,1.5,1\nBonn,-1.25,0,0\nTrier,2,0,0\n"
EDGES = (("Köln", "Bonn", "1+0.5x", 1.25), ("Bonn", "Trier", "2.5x^2", 3), ("Köln", "Trier", 7.5, 0))
TRIPS = (("Köln", "Trier", 1500), ("Bonn", "Trier", 0.75))
RING = {"from": [1, 2, 3], "to": [2, 3, 1], "latency": ["x"] * 3, "price": [1] * 3}
SQUARE = {"from": [1, 2, 3, 4], "to": [2, 3, 4, 1], "latency": ["x"] * 4, "price": [1] * 4}


def german(text):
    return text.replace(",", ";").replace(".", ",")


def header(change):
    return lambda text: change(text.partition("\n")[0]) + "\n" + text.partition("\n")[2]


SAVED_AS = {
    **{name: lambda text, name=name: text.encode(name) for name in ("utf-8-sig", "utf-16", "utf-32")},
    "clean": lambda text: text,
    "semicolons": lambda text: text.replace(",", ";"),
    "decimal commas": german,
    "thousands": lambda text: re.sub(r";1(\d00)\b", r";1.\1", german(text)),
    "quoted thousands": lambda text: re.sub(r",1(\d00)\b", r',"1,\1"', text),
    "tabs": lambda text: text.replace(",", "\t").encode("utf-16"),
    "tabs and decimal commas": lambda text: german(text).replace(";", "\t"),
    "hint for Excel": lambda text: "sep=;\r\n" + german(text),
    "title": lambda text: "Rhineland, morning peak, 2024\nFrom a survey;;\n\n" + german(text),
    "empty rows": lambda text: text.replace("\n", "\n,,,\n\n"),
    "empty margins": lambda text: "".join(f",{line},,\n" for line in text.splitlines()),
    "upper titles": header(str.upper),
    "spaces": lambda text: text.replace(",", " ,\u00a0"),
    "quotes": lambda text: re.sub(r"[^,\n]+", r'"\g<0>"', text),
    "cr": lambda text: text.replace("\n", "\r"),
    "workbook": workbook,
    "workbook with a title and margins": lambda text: workbook("Rhineland\n\n" + re.sub("(?m)^", ",", text)),
    "combining accents": lambda text: text.replace("ö", "o\u0308"),
}


@pytest.fixture
def read(tmp_path):
    def read(links=LINKS, demand=ROWS, nodes=None, **options):
        tables = {"links": links, "demand": demand, "nodes": nodes}
        for name, table in tables.items():
            if isinstance(table, str | bytes):
                tables[name] = tmp_path / f"{name}.csv"
                tables[name].write_bytes(table if isinstance(table, bytes) else table.encode())
        return Network.from_tables(**tables, **options)

    return read


@pytest.fixture
def pandas():
    return pytest.importorskip("pandas")


@pytest.mark.parametrize("demand", [ROWS, MATRIX], ids=["rows", "matrix"])
@pytest.mark.parametrize("way", SAVED_AS)
def test_files_as_spreadsheets_save_them_give_the_same_network(read, way, demand):
    net = read(*map(SAVED_AS[way], (LINKS, demand, NODES)))
    assert (net.edges, net.commodities, net.zones) == (EDGES, TRIPS, {"Köln"})
    assert net.capacity.tolist() == [1200, 800.5, 90]
    assert net.positions == {"Köln": (0, 1.5), "Bonn": (-1.25, 0), "Trier": (2, 0)}


def test_one_workbook_may_hold_all_tables(read):
    book = workbook(Notes="From a survey", Demand=MATRIX, Links=LINKS, Nodes=NODES)
    net = read(book, book, book)
    assert (net.edges, net.commodities, net.zones) == (EDGES, TRIPS, {"Köln"})
    assert read(workbook(Sheet1=LINKS, Sheet2="")).edges == EDGES


def test_frames_columns_and_dicts_are_tables_too(read, tmp_path, pandas):
    read(LINKS, MATRIX)
    links = pandas.read_csv(tmp_path / "links.csv")
    matrix = pandas.read_csv(tmp_path / "demand.csv", index_col=0)
    rows = pandas.DataFrame(TRIPS, columns=["Origin", "Destination", "Trips"])
    pivoted = rows.pivot(index="Origin", columns="Destination", values="Trips")
    for each in (links, links.to_dict("list"), links.to_dict("records"), links.set_index(["from", "to"])):
        for demand in (matrix, matrix.reset_index(), matrix.to_dict("list"), rows, pivoted, rows.convert_dtypes()):
            net = Network.from_tables(each, demand)
            assert (net.edges, set(net.commodities)) == (EDGES, set(TRIPS))


def test_a_networks_own_rows_are_tables():
    net = cndp.examples.three_towns()
    again = Network.from_tables(net.edges, net.commodities)
    assert (again.edges, again.commodities) == (net.edges, net.commodities)


@pytest.mark.parametrize(
    "demand",
    [
        np.array([[0, 5, 0], [0, 0, 7], [2, 0, 0]]),
        [[0.0, 5.0, 0.0], [0.0, 0.0, 7.0], [2.0, 0.0, 0.0]],
        "0,5,0\n0,0,7\n2,0,0\n",
        "0 5 0\n0 0 7\n2 0 0\n",
        "Trips in the morning\n,5,\n,,7\n2,,\n",
        "1,2,3\n0,5,0\n0,0,7\n2,0,0\n",
        "1,0,5,0\n2,0,0,7\n3,2,0,0\n",
        "from \\ to,3,2,1\n1,0,5,-\n2,7,-,0\n3,-,0,2\n",
        '"1","2","3"\n"1",0,5,0\n"2",0,0,7\n"3",2,0,0\n',
        {"1": [0, 0, 2], "2": [5, 0, 0], "3": [0, 7, 0]},
        "o,d,volume\n1.0,2.0,5\n2,3,7\n3,1,2\n",
    ],
)
def test_a_matrix_has_its_origins_down_and_its_destinations_across(read, demand):
    assert read(RING, demand).commodities == ((1, 2, 5), (2, 3, 7), (3, 1, 2))


def test_a_matrix_without_labels_follows_the_zones_or_the_table_of_nodes(read):
    assert read(demand="0,0,0\n4,0,0\n0,0,0\n", nodes="id\nTrier\nKöln\nBonn\n").commodities == (("Köln", "Trier", 4),)
    assert read(RING, "0,4\n5,0\n", zones=[1, 3]).commodities == ((1, 3, 4), (3, 1, 5))
    with pytest.raises(InputError, match=r"in the order \[1, 3\] or \[3, 1\]"):
        read(RING, "0,4\n5,0\n", zones=[3, 1])


def test_random_matrices_are_read_right_or_refused(read):
    """Small whole numbers can be taken for labels, or for rows of trips."""
    chance = random.Random(1)
    were_read = 0
    for _ in range(400):
        first = chance.choice([0, 1])
        nodes = list(range(first, first + chance.randint(2, 4)))
        ring = {"from": nodes, "to": nodes[1:] + nodes[:1], "latency": ["x"] * len(nodes), "price": [1] * len(nodes)}
        trips = {(s, t): chance.randint(0, 4) * (s != t) for s in nodes for t in nodes}
        above, left = chance.random() < 0.5, chance.random() < 0.5
        lines = [[s] * left + [trips[s, t] for t in nodes] for s in nodes]
        lines = [[""] * left + nodes] * above + lines
        try:
            net = read(ring, "\n".join(",".join(map(str, line)) for line in lines))
        except InputError:
            continue
        assert net.commodities == tuple((*pair, d) for pair, d in trips.items() if d)
        were_read += 1
    assert were_read > 300


def test_the_index_of_a_frame_is_not_guessed_at(pandas):
    ring = {**RING, "from": [0, 1, 2], "to": [1, 2, 0]}
    cells = [[0, 5, 0], [0, 0, 7], [9, 0, 0]]
    assert Network.from_tables(ring, pandas.DataFrame(cells)).commodities == ((0, 1, 5), (1, 2, 7), (2, 0, 9))
    with pytest.raises(InputError, match="may name nodes, or only count"):
        Network.from_tables(ring, pandas.DataFrame(cells, columns=[2, 1, 0]))


@pytest.mark.parametrize(
    "titles",
    [
        "From,To,Free-flow time (min),Capacity [veh/h],B,Power,Price",
        "init_node,term_node,free_flow_time,capacity,b,power,price",
        "from_node_id,to_node_id,VDF_fftt1,VDF_cap1,VDF_alpha1,VDF_beta1,price",
        "a_node,b_node,travel_time_ab,capacity_ab,alpha,beta,price",
    ],
)
def test_the_usual_titles_give_the_planners_latency(read, titles):
    net = read(f"{titles}\n1,2,6,10,0.15,4,2\n", [(1, 2, 20)])
    design = cndp.equilibrium(net)
    assert design.latency == pytest.approx([6 * (1 + 0.15 * 16)])
    assert design.construction_cost == 20


def test_gmns_has_capacities_for_each_lane_two_way_links_and_zones_of_its_own(read):
    links = "link_id,from_node_id,to_node_id,directed,length,free_speed,capacity,lanes\n"
    links += "1,10,20,FALSE,30,60,900,2\n2,20,30,TRUE,10,40,700,1\n"
    nodes = "node_id,name,x_coord,y_coord,zone_id,node_type\n10,p,0,0,20,centroid\n20,q,1,0,20,\n30,r,2,0,10,\n"
    net = read(links, "o_zone_id,d_zone_id,volume\n20,10,5\n", nodes, columns={"b": 1, "power": 2}, price=2)
    assert [edge[:2] for edge in net.edges] == [(10, 20), (20, 10), (20, 30)]
    assert [edge.price for edge in net.edges] == [60, 60, 20]
    assert (net.capacity.tolist(), net.commodities, net.zones) == ([1800, 1800, 700], ((10, 30, 5),), {10})
    assert cndp.equilibrium(net, [5, 5, 5]).latency.tolist() == [1, 0.5, 0.5]
    with pytest.raises(InputError, match="20 may be the node, or the zone of node 10"):
        read(links, "from,to,trips\n20,10,5\n", nodes, columns={"b": 1, "power": 2}, price=2)


def test_aequilibrae_has_columns_for_each_direction(read):
    links = "a_node,b_node,direction,capacity_ab,capacity_ba,travel_time_ab,travel_time_ba,alpha,beta,distance\n"
    links += "1,2,0,10,20,1,2,0,4,5\n2,3,1,30,,3,,0,4,5\n3,4,-1,,40,,4,1,1,5\n"
    net = read(links, [(1, 3, 1)], price=1)
    assert net.edges == ((1, 2, 1, 0), (2, 1, 2, 0), (2, 3, 3, 0), (4, 3, "4.0*(1 + 1.0*x^1.0)", 5))
    assert net.capacity.tolist() == [10, 20, 30, 40]


def test_other_titles_take_a_mapping(read):
    columns = {"from": "A", "to": "B", "latency": "Zeit", "price": 2, "demand": "Fahrten", "capacity": None}
    net = read("a;b;ZEIT;Capacity\nu;v;x;much\n", "A;B;Fahrten\nV;U;3\n", columns=columns, directed=False)
    assert (net.edges, net.commodities) == ((("u", "v", "x", 2),), (("v", "u", 3),))
    assert net.capacity is None and not net.directed


@pytest.mark.parametrize(("name", "encoding"), [("Třebíč", "cp1250"), ("Köln", "cp1252"), ("Тверь", "utf-16-be")])
def test_an_encoding_is_named_or_marked_and_never_guessed(read, name, encoding):
    links = f"from,to,latency,price\n{name},Brno,x,1\n"
    with pytest.raises(InputError, match="Save it as UTF-8.*encoding="):
        read(links.encode(encoding), [(name, "Brno", 1)])
    for data in (links.encode(encoding), links.encode("utf-16"), links.encode("utf-8-sig")):
        assert read(data, [(name, "Brno", 1)], encoding=encoding).nodes == (name, "Brno")


@pytest.mark.parametrize("delimiter", ["\t", ";"])
def test_one_tables_decimal_commas_settle_the_thousands_of_another(read, delimiter):
    def saved(*tables):
        return [text.replace("|", delimiter) for text in tables]

    links = "from|to|latency|price|capacity\na|b|{}|{}|{}\n"
    for row in (("x", "0,5", 1), ("0,5x", 1, 1)):
        assert read(*saved(links.format(*row), "o|d|trips\na|b|1.200\n")).commodities == (("a", "b", 1200),)
        assert read(*saved(links.format(*row), "|a|b\na|0|1.200\nb|0|0\n")).commodities == (("a", "b", 1200),)
    assert read(*saved(links.format("x", 1, "1.200"), "o|d|trips\na|b|0,5\n")).capacity.tolist() == [1200]
    assert read(*saved(links.format("0.5x", "0,5", "1.200"), "o|d|trips\na|b|1\n")).capacity.tolist() == [1200]
    with pytest.raises(InputError, match="'1.200' may be 1.2 or 1200"):
        read(*saved(links.format("x", "0,5", 1), "o,d,trips\na,b,1.200\n"))


def test_rows_of_units_and_of_totals_are_no_links_or_trips(read):
    links = LINKS.replace("capacity\n", "capacity\n,,min,€,[veh/h]\n") + "Total,,,4.25,2090.5\n"
    net = read(links, ROWS.replace("demand\n", "demand\n-,-,veh/h\n") + "Sum,Sum,1509.75\n")
    assert (net.edges, net.commodities) == (EDGES, TRIPS)
    assert read(LINKS + "Trier,Sum,x,1,1\n").edges[-1] == ("Trier", "Sum", "x", 1)


def test_a_repeated_title_is_refused_only_if_the_columns_differ(read):
    links = "from,to,latency,price,price\na,b,x,2,{}\n"
    assert read(links.format(2), [("a", "b", 1)]).edges == (("a", "b", "x", 2),)
    with pytest.raises(InputError, match="Two columns are called 'price'.*give it another title"):
        read(links.format(3), [("a", "b", 1)])


def test_unreachable_trips_are_counted_and_may_be_dropped(read):
    demand = ROWS + "Trier,Köln,20\nTrier,Bonn,4.25\n"
    with pytest.raises(InputError, match="demand.csv, row 6 .*2 of the 4 commodities.* 24.25 out of 1525"):
        read(demand=demand)
    with pytest.warns(UserWarning, match="3 of the 5 commodities"):
        assert read(demand=demand + "Mainz,Bonn,1\n", drop_unreachable=True).commodities == TRIPS


@pytest.mark.parametrize("title", ["year", "Jahr"])
def test_two_years_add_up_only_on_the_readers_word(read, title):
    demand = f"origin,destination,demand,{title}\nKöln,Trier,5,2020\nKöln,Trier,7,2030\n"
    with pytest.raises(InputError, match=rf"ignore=\['{title}'\]"):
        read(demand=demand)
    assert read(demand=demand, ignore=[title]).commodities == (("Köln", "Trier", 5), ("Köln", "Trier", 7))
    assert len(read(demand=demand.replace("Köln,Trier,7,2030", "Bonn,Trier,7,2020")).commodities) == 2


@pytest.mark.parametrize(
    "given, message",
    [
        ({"links": LINKS.replace(",3,", ",three,")}, "links.csv, row 3, column 'price': 'three' is not a number"),
        ({"links": "Roads\n\n" + LINKS.replace(",800.5", ",")}, "row 5, column 'capacity': The cell is empty"),
        ({"links": LINKS.replace(",3,", ",-3,")}, "row 3, column 'price': The value is -3"),
        ({"links": LINKS.replace("2.5x", "2.5y")}, "row 3, column 'latency': .*'y' is not known"),
        ({"links": LINKS.replace("2.5x^2", "9-x")}, r"links.csv, row 3 \('Bonn' → 'Trier'\)"),
        ({"links": LINKS.replace("1.25", "1,25")}, "row 2, column 6: The row has 6 cells"),
        ({"links": LINKS + ",,,4.25,\n"}, "row 5, column 'from': The cell is empty.*totals"),
        ({"links": LINKS + "BONN,Trier,x,1,1\n"}, "row 5: 'Bonn' and 'BONN' may be one node or two"),
        ({"links": "from,to,latency,price\n7,8,x,1\n8,07,x,1\n"}, "7 and '07' may be one node or two"),
        ({"demand": ROWS + "bonn,Trier,1\n"}, "row 6: 'Bonn' → 'Trier' is given a second time, after row 3"),
        ({"demand": "o,d,trips,mode\nKöln,Bonn,1,car\nBonn,Trier,1,walk\n"}, "'mode' would change the answer"),
        ({"encoding": "western"}, "'western' is not known"),
        ({"links": b"\xd0\xcf\x11\xe0"}, "Save it as .xlsx"),
        ({"links": workbook(LINKS.replace(",3,", ",=1+2,"))}, "The formula in D3 has no value"),
        ({"demand": workbook(MATRIX.replace("0.75", "#DIV/0!"))}, "row 3, column 4: '#DIV/0!' is not a number"),
        ({"links": workbook(one=LINKS, two=LINKS)}, r"\['one', 'two'\].*called 'links'"),
        ({"links": LINKS + '"Bonn,Köln,x,1,1\n'}, "row 5: A quotation mark"),
        ({"links": LINKS.replace("Bonn", "1.2E+11")}, "row 2, column 'to'.*rounded"),
        ({"links": LINKS.replace("from", "von")}, "row 1: The column 'from' is missing .*'von'"),
        ({"links": LINKS.replace("price", "cost")}, "row 1: The column 'price' is missing"),
        ({"links": LINKS.replace("capacity", "head")}, "Both 'to' and 'head' could be the column 'to'"),
        ({"links": LINKS.partition("\n")[0]}, "No rows follow"),
        ({"links": "\n,,\n"}, "links.csv: The table is empty"),
        ({"links": b"PK\x03\x04\x14"}, "no workbook that can be read"),
        ({"links": "<FIRST THRU NODE> 2\n" + LINKS}, "read_tntp"),
        ({"links": "from;to;latency;price\na;b;x;1.250\n"}, "row 2, column 'price': '1.250' may be 1.25 or 1250"),
        ({"links": 'from,to,latency,price\na,b,x,"1,250"\n'}, "'1,250' may be 1.25 or 1250"),
        ({"links": "from,to,latency,price\na,b,x,$1\nb,a,x,€1\n"}, "Use one currency"),
        ({"links": "from,to,latency,t0,b,power,price\na,b,x,1,1,1,1\n"}, "a latency, and also a free-flow time"),
        ({"links": "from,to,t0,power,price\na,b,1,4,1\n"}, "The column 'b' is missing.*0.15"),
        ({"links": "from,to,latency,price,oneway\na,b,x,1,no\n"}, "one row here, or two"),
        ({"links": "from,to,latency,price,direction\na,b,x,1,0\n"}, "forwards, backwards and both ways"),
        ({"links": "from,to,latency,price_ab,price_ba\na,b,x,1,2\n"}, "The column 'direction' is missing"),
        ({"links": "from,to,latency,price,directed\na,b,x,1,1\n", "directed": False}, "row 2: The link runs one way"),
        ({"links": {**RING, "price": [1, None, 1]}}, "The links, row 1, column 'price': The cell is empty"),
        ({"links": {**RING, "price": [1]}}, "column 'price': It has 1 cells"),
        ({"links": 5}, "must be a CSV file's path"),
        ({"price": 1}, "It has prices"),
        ({"columns": {"von": "from"}}, "the key 'von'"),
        ({"columns": {"price": "Preis"}}, "No column is called 'Preis'"),
        ({"demand": ROWS.replace("demand", "cars")}, "demand.csv, row 1: The column 'demand' is missing"),
        ({"demand": ROWS.replace("Bonn,Trier", "Bon,Trier")}, "demand.csv, row 3 .*No edge touches 'Bon'"),
        ({"demand": MATRIX.replace("0.75", "n/a")}, "demand.csv, row 3, column 4: 'n/a' is not a number"),
        ({"demand": MATRIX.replace(",0.75", "")}, "row 3, column 4: The row is shorter"),
        ({"demand": MATRIX.replace("\nBonn", "\nBon")}, "row 3, column 4 .*No edge touches 'Bon'"),
        ({"demand": ",Bonn,Trier,Total\nKöln,1,2,3\nBonn,0,4,4\nTotal,1,6,7\n"}, "row 4, column 1: .* of totals"),
        ({"links": "Straßen;;;\nVon;Nach;Zeit;Preis\nKöln;Bonn;x;1\n"}, "row 2: The column 'from' is missing"),
        ({"demand": "0,0,1\n0,0,1\n0,0,0\n"}, "its nodes may be in the order"),
        ({"demand": {"Köln": {"Trier": 1}}}, "Give a list of cells"),
        ({"links": RING, "demand": "1,2,5\n2,3,4\n3,1,6\n"}, "may be rows of origin.*or a matrix without labels"),
        ({"links": RING, "demand": "1,2,5\n2,9,4\n3,1,6\n"}, "may be rows of origin.*or a matrix without labels"),
        ({"links": RING, "demand": "0,1,2\n1,0,6\n2,7,0\n"}, "may be a matrix with labels, or a matrix without"),
        (
            {"links": SQUARE, "demand": "1,2,3,4\n,5,,\n,,,\n7,,,\n,,8,\n"},
            "labels above it, or a matrix without labels",
        ),
        ({"links": RING, "demand": "0,5\n7,0\n"}, "2 rows and 2 columns.*the 3 nodes"),
        ({"links": RING, "demand": "0,0,0\n0,0,0\n0,0,0\n"}, "no trips"),
        ({"nodes": NODES.replace("1.5", "north")}, "nodes.csv, row 2, column 'y': 'north'"),
        ({"nodes": NODES + "Bonn,3,3,0\n"}, "row 5, column 'node': 'Bonn' stands in row 3 too"),
        ({"nodes": NODES.replace(",1\n", ",17\n")}, "row 2, column 'zone': The value is '17'"),
        ({"nodes": "id,name,x,y\n1,Köln,0,0\n"}, "Both 'id' and 'name'"),
        ({"nodes": NODES.replace("Köln", "Koln")}, "row 2, column 'node': No link touches 'Koln', while .* 'Köln'"),
        ({"zones": ["Bon"]}, "No edge touches the zone 'Bon'"),
    ],
)
def test_a_fault_or_a_second_reading_is_refused_with_its_place(read, given, message):
    with pytest.raises(InputError, match=message):
        read(**given)


@pytest.fixture
def design():
    """By hand: 1 + x at the price 4 has the load 2, and x² at the price 2 has the load 1."""
    edges = [("=A1", "Köln", "1 + x", 4), ("Köln", -7, sympy.Symbol("u") ** 2, 2), ("=A1", -7, "50 + x", 1)]
    return cndp.relax(Network(edges, [("=A1", -7, 6)], zones=["=A1"], positions={"Köln": (1, 2)}))


def test_a_design_is_a_table_with_a_row_for_each_edge(design, pandas):
    frame = pandas.DataFrame(design.table())
    assert frame["head"].tolist() == ["Köln", -7, -7]
    expected = [[3, 6, 2, 3], [6, 6, 1, 1], [0, 0, 0, math.inf]]
    assert frame[["capacity", "flow", "load", "travel_time"]].to_numpy() == pytest.approx(np.array(expected))


def test_a_csv_file_keeps_text_as_text_and_can_be_read_again(design, tmp_path):
    design.to_csv(tmp_path / "design.csv")
    with open(tmp_path / "design.csv", encoding="utf-8-sig", newline="") as file:
        rows = list(csv.DictReader(file))
    assert [(row["tail"], row["head"]) for row in rows] == [("'=A1", "Köln"), ("Köln", "-7"), ("'=A1", "-7")]
    again = Network.from_tables(tmp_path / "design.csv", [("=A1", -7, 6)])
    assert again.nodes == ("=A1", "Köln", -7)
    assert cndp.equilibrium(again).cost == pytest.approx(6 * (3 + 1) + 4 * 3 + 2 * 6)
    with pytest.raises(InputError, match="cannot be written"):
        design.to_csv(tmp_path / "no folder" / "design.csv")


@pytest.mark.parametrize("directed", [True, False])
def test_a_designs_file_brings_back_its_whole_network(directed, tmp_path):
    edges = [("a", "A", "x", 1), ("A", "b", cndp.Permanent(2), 0), ("a", "z", 0, 0), ("z", "b", 0, 0)]
    net = Network(edges, [("a", "b", 1)], directed, zones=["z"])
    design = cndp.equilibrium(net, [1, 1, 1, 1], tolls=[1, 0, 0, 0])
    design.to_csv(tmp_path / "design.csv")
    again = Network.from_tables(tmp_path / "design.csv", net.commodities)
    assert (again.edges, again.directed, again.zones) == (net.edges, directed, {"z"})
    assert [isinstance(edge.latency, cndp.Permanent) for edge in again.edges] == [False, True, False, False]


def test_a_designs_file_of_a_release_opens():
    net = Network.from_tables(Path(__file__).parents[1] / "stored/design-1.csv", [("a", "b", 2)], directed=False)
    assert net.edges == (("a", "A", "1 + x", 4), ("A", "b", 2, 0))


@pytest.mark.parametrize("name", ["x;=1+1", "x\t=1+1", "x|=1+1"])
def test_a_name_that_a_spreadsheet_might_split_is_quoted(name, tmp_path):
    cndp.relax(Network([(name, "t", "x", 1)], [(name, "t", 1)])).to_csv(tmp_path / "design.csv")
    assert f'\n"{name}",' in (tmp_path / "design.csv").read_text()
    assert len(Network.from_tables(tmp_path / "design.csv", [(name, "t", 1)]).edges) == 1


@pytest.mark.parametrize("name", ["+1", "-a", "@SUM(1)", " =1", "\t=1", "'=1"])
def test_no_cell_starts_a_formula(name, tmp_path):
    cndp.relax(Network([(name, "t", "+x", 1)], [(name, "t", 1)])).to_csv(tmp_path / "design.csv")
    _, row = csv.reader((tmp_path / "design.csv").read_text().splitlines())
    assert row[:3] == [f"'{name}", "t", "'+x"]


def test_a_design_passes_through_graphml(design, tmp_path):
    nx.write_graphml(design.to_networkx(), tmp_path / "design.graphml")
    graph = nx.read_graphml(tmp_path / "design.graphml")
    assert graph["Köln"]["-7"]["flow"] == 6
    again = Network.from_networkx(graph, [("=A1", "-7", 6)])
    assert [edge[:2] for edge in again.edges] == [("=A1", "Köln"), ("Köln", "-7"), ("=A1", "-7")]
    assert (again.zones, again.positions) == ({"=A1"}, {"Köln": (1, 2)})
    assert cndp.equilibrium(again).cost == pytest.approx(48)


def test_the_titles_in_the_reference_are_known():
    reference = Path(__file__).parents[2] / "docs/reference/tables.md"
    rows = re.findall(r"^\|[a-z ]+\| `(\w+)` \| (.*) \|$", reference.read_text(), re.MULTILINE)
    roles = columns.LINKS | columns.DEMAND | columns.NODES
    assert len(rows) > 10
    for role, titles in rows:
        assert set(re.findall(r"\w+", titles)) <= set(" ".join(roles[role]).split())
