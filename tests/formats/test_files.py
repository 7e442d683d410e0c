"""TNTP and DIMACS files, as people have them."""

import contextlib
import math
import re
import warnings

import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

import cndp
from cndp._formats import files
from tests.oracles import affine, assert_equilibrium

NET = """<NUMBER OF ZONES> 2
<FIRST THRU NODE> 3
<NUMBER OF LINKS> 3
<END OF METADATA>

~ Straße	from	to	;
	1	3	10	2	4	0.5	2	0	0	1	;
	3	2	20	3	5	0.15	4	0	0	1	;
	1	2	30	7	0	0.15	4	0	0	1	;
"""
TRIPS = "<TOTAL OD FLOW> 8.5\n<END OF METADATA>\n\nOrigin 1\n 1 : 2.0;  2 : 6.5;\nOrigin 2\n 1 : 0.0;\n"
CNF = "c Füße\np cnf 4 2\n1 -2 3 0\n-1 2 4 0\n"

SAVED_AS = {
    **{name: lambda text, name=name: text.encode(name) for name in ("utf-8-sig", "utf-16", "utf-32", "cp1252")},
    "any bytes in a comment": lambda text: text.encode().replace("ß".encode(), b"\x81\x00\xff\x85\x0c"),
    "crlf": lambda text: text.replace("\n", "\r\n").encode(),
    "cr": lambda text: text.replace("\n", "\r").encode(),
    "upper": lambda text: text.upper().encode(),
    "lower": lambda text: text.lower().encode(),
    "spaces": lambda text: re.sub("[ \t]", "  \u00a0", text).replace("\n", " \n\n").encode(),
    "no final newline": lambda text: text.rstrip().encode(),
    "dos end": lambda text: (text + "\x1a").encode(),
}


@pytest.fixture
def write(tmp_path):
    def write(name, content):
        (tmp_path / name).write_bytes(content if isinstance(content, bytes) else content.encode())
        return tmp_path / name

    return write


@pytest.fixture
def read(write):
    return lambda net=NET, trips=TRIPS: cndp.read_tntp(write("a_net.tntp", net), write("a_trips.tntp", trips), price=2)


def times(net, flow):
    """Each edge's latency alone, at this flow and the file's capacity."""
    alone = (cndp.Network([edge], [(*edge[:2], flow)]) for edge in net.edges)
    return [cndp.equilibrium(each, [z]).latency[0] for each, z in zip(alone, net.capacity)]


def assert_clean(net):
    assert [(e.tail, e.head, e.price) for e in net.edges] == [(1, 3, 4), (3, 2, 6), (1, 2, 0)]
    assert times(net, 20) == pytest.approx([12, 5.75, 0])
    assert (net.commodities, net.zones) == (((1, 2, 6.5),), {1, 2})


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("save", SAVED_AS.values(), ids=SAVED_AS)
def test_both_readers_take_the_usual_ways_of_saving(read, write, save):
    assert_clean(read(save(NET), save(TRIPS)))
    assert cndp.read_dimacs(write("a.cnf", save(CNF))) == [[1, -2, 3], [-1, 2, 4]]


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("> ", ">"),
        ("<NUMBER OF ZONES> 2", "A title\n<ORIGINAL HEADER>~ a b ;"),
        ("<NUMBER OF LINKS> 3\n", ""),
        ("<END OF METADATA>", ""),
        ("<END OF METADATA>", "<END OF METADATA> 12 links were removed"),
        ("\t;", ";"),
        ("\t0\t0\t1\t;", ";"),
        (";", ""),
        ("\t1\t;", "\t1\t7\tmotorway\t;"),
        ("~ Straße\tfrom\tto", "init_node term_node capacity length free_flow_time b power"),
        (" : ", ":"),
        ("Origin 1\n", "Origin\t1 "),
        ("0.15", "1.5E-01"),
        ("THRU", "THROUGH"),
        ("LINKS> 3", "LINKS> 2"),
        ("> 8.5", "> 9"),
        ("> 8.5", "> 0e999"),
    ],
)
def test_the_dialects_of_the_public_collection(read, old, new):
    assert_clean(read(NET.replace(old, new), TRIPS.replace(old, new)))


def test_a_first_thru_node_below_all_nodes_makes_no_zones(read):
    assert read(NET.replace("NODE> 3", "NODE> -1")).zones == set()


def test_odd_links_are_read_as_their_formula_says(read):
    rows = ["10 1 4 0 4", "10 1 4 0.5 0", "10 0 4 0.5 1.5", "inf 1 4 0.5 2", "0 1 4 0.5 2"]
    net = read("".join(f"7 9000000 {row} ;\n" for row in rows), "Origin 7\n9000000 : 1;")
    assert {edge[:2] for edge in net.edges} == {(7, 9_000_000)}
    assert [edge.price for edge in net.edges] == [0, 0, 0, 2, 2]
    assert list(net.capacity[3:]) == [math.inf, 0]
    assert times(cndp.Network(net.edges[:4], net.commodities, capacity=net.capacity[:4]), 40) == [4, 6, 20, 4]
    assert cndp.equilibrium(net).flow[4] == 0


@pytest.mark.parametrize(
    ("net", "trips", "message"),
    [
        (TRIPS, NET, "a_net.tntp, line 4.*swapped"),
        (NET, NET, "a_trips.tntp, line 7.*net file"),
        (NET[: NET.rindex("\t1\t2")], TRIPS, "a_net.tntp, line 8.*cut short.*2 of its 3"),
        (NET[: NET.rindex("\t0.15")], TRIPS, "line 9.*cut short"),
        (NET[: NET.rindex("\t0\t0")], TRIPS, "line 9.*cut short"),
        (NET.replace("0.5", "0,5"), TRIPS, "line 7.*'0,5'.*point"),
        (NET.replace("\t10\t", "\t-10\t"), TRIPS, "line 7.*capacity is '-10'"),
        (NET.replace("\t10\t", "\tnan\t"), TRIPS, "line 7.*not a number"),
        (NET.replace("\t10\t", "\t\t"), TRIPS, "line 7.*empty column"),
        (NET.replace("\t3\t2\t20", "\t3.5\t2\t20"), TRIPS, "line 8.*whole number"),
        (NET.replace("Straße", "a b length capacity free_flow_time b power"), TRIPS, "line 6.*order"),
        (NET, TRIPS + "2 : 1; 2 : 3;", "a_trips.tntp, line 8.*second time"),
        (NET, TRIPS + "5 : 1;", "line 8.*node 5"),
        (NET, TRIPS + "3", "line 8.*cut short"),
        (NET, "Origin 2\n1 : 4;", "a_net.tntp with .*a_trips.tntp.*unreachable"),
        (NET, "Origin 2\n2 : 4;", "no trips"),
        (NET.encode("utf-16-be"), TRIPS, "save it as UTF-8"),
        (NET.replace("NODE> 3", "NODE> 2.5"), TRIPS, "line 2.*not a whole number"),
        (NET.replace("THRU", "TRU"), TRIPS, "line 2.*<FIRST TRU NODE> is not known"),
        (NET, "Origin 1\n1 : 2;\n2 : 6", "line 3.*cut short"),
        ("", TRIPS, "a_net.tntp.*empty"),
        (b"\x1f\x8b\x08\x00\x00", TRIPS, "not a text file"),
    ],
)
def test_a_bad_tntp_file_names_file_line_and_cause(read, net, trips, message):
    with pytest.raises(cndp.InputError, match=message):
        read(net, trips)


def test_trips_that_miss_their_total_are_refused_unless_it_is_ignored(write):
    files = write("a_net.tntp", NET), write("a_trips.tntp", TRIPS.replace("6.5", "6"))
    with pytest.raises(cndp.InputError, match="a_trips.tntp, line 1.*total is 8.5.*add up to 8"):
        cndp.read_tntp(*files)
    assert cndp.read_tntp(*files, ignore=["<total od flow>"]).commodities == ((1, 2, 6),)


@pytest.mark.filterwarnings("error")
def test_a_total_that_is_rounded_to_six_digits_is_not_reported(read):
    assert read(NET, "<TOTAL OD FLOW> 1.23457e+006\nOrigin 1\n2 : 1234565.1;").commodities == ((1, 2, 1234565.1),)


TOLLED = "1 2 1 1 1 1 1 0 2 1;\n1 2 1 3 1 1 1 0 0 1;\n"
FOUR = "Origin 1\n2 : 4;"


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize(
    ("net", "trips", "options", "flow"),
    [
        (TOLLED, FOUR, {}, [2, 2]),
        (f"<TOLL FACTOR> 1\n{TOLLED}", FOUR, {}, [1, 3]),
        (TOLLED, f"<TOLL FACTOR> 1\n{FOUR}", {}, [1, 3]),
        (f"<TOLL FACTOR> 1\n{TOLLED}", FOUR, {"toll_factor": 0}, [2, 2]),
        (f"<DISTANCE FACTOR> 0.5\n{TOLLED}", FOUR, {}, [2.5, 1.5]),
        (TOLLED, FOUR, {"toll_factor": 1, "distance_factor": 0.5}, [1.5, 2.5]),
        (TOLLED, f"<DEMAND MULTIPLIER> 1.5\n<TOTAL OD FLOW> 4\n{FOUR}", {}, [3, 3]),
        ("<TOLL FACTOR> 1\n1 2 1 1 0 1 1 0 2 1;\n1 2 1 1 1 1 1 0 0 1;", FOUR, {}, [3, 1]),
        (TOLLED.replace("1 3 1 1", "1 3 inf 1"), FOUR, {}, [4, 0]),
    ],
)
def test_tolls_distances_multipliers_and_closed_links_move_the_flow(write, net, trips, options, flow):
    assert cndp.equilibrium(cndp.read_tntp(write("a", net), write("b", trips), **options)).flow == pytest.approx(flow)


@pytest.mark.parametrize(
    ("net", "trips", "message"),
    [
        (f"<TOLL FACTOR> 1\n{TOLLED}", f"<TOLL FACTOR> 2\n{FOUR}", "a_trips.tntp, line 1.*Keep one"),
        ("<TOLL FACTOR> 1\n1 2 1 1 1 1 1;", FOUR, "line 2.*toll"),
        (f"<TOLL FACTOR> -1\n{TOLLED}", FOUR, "line 1.*toll factor is '-1'"),
        (f"<TOLL FACTOR> 1\n~ a z capacity length free_flow_time b power toll speed\n{TOLLED}", FOUR, "line 2.*order"),
    ],
)
def test_a_toll_that_cannot_be_trusted_is_refused(read, net, trips, message):
    with pytest.raises(cndp.InputError, match=message):
        read(net, trips)


def test_an_unknown_tag_is_refused_unless_it_is_ignored(write):
    files = write("a_net.tntp", f"<TOLL FACTR> 1\n{NET}"), write("a_trips.tntp", TRIPS)
    with pytest.raises(cndp.InputError, match=r"a_net.tntp, line 1.*ignore=\['TOLL FACTR'\]"):
        cndp.read_tntp(*files)
    assert_clean(cndp.read_tntp(*files, price=2, ignore=["TOLL FACTR"]))


def test_trips_without_a_path_can_be_dropped(write):
    files = write("a", TOLLED), write("b", f"{FOUR} 9 : 1;\nOrigin 2\n1 : 2;")
    with pytest.raises(cndp.InputError, match="node 9.*drop_unreachable"):
        cndp.read_tntp(*files)
    with pytest.warns(UserWarning, match="2 of the 3 commodities, with a demand of 3 out of 7"):
        assert cndp.read_tntp(*files, drop_unreachable=True).commodities == ((1, 2, 4),)


def test_coordinates_may_be_negative(write):
    nodes = write("n", "Node\tX\tY\t;\n1\t-96.5\t43\t;\n2 0 -1\n3 1e1 2;")
    assert cndp.read_tntp(write("a", NET), write("b", TRIPS), nodes).positions == {
        1: (-96.5, 43),
        2: (0, -1),
        3: (10, 2),
    }


def test_missing_and_huge_files_are_refused(write, monkeypatch):
    with pytest.raises(cndp.InputError, match="nowhere.cnf.*cannot be read"):
        cndp.read_dimacs("nowhere.cnf")
    monkeypatch.setattr(files, "MAX_BYTES", 10)
    with pytest.raises(cndp.InputError, match="larger than"):
        cndp.read_dimacs(write("a.cnf", CNF))


@pytest.mark.parametrize(
    "text",
    [
        "p cnf 4 2\n1 -2\n3 0 -1\n2 4\n0",
        "p  cnf 4  2   \n1 -2 3 0 -1 2 4 0",
        f"\nc\np cnf 4 2\n\n1 -2\nc {'0 1 ' * 5000}\n3 0\n-1 2 4 0\nc end",
        "p cnf 4 2\n 1 -2 3 0\n-1 2 4 0\n%\n0\n\n",
    ],
)
def test_the_dialects_of_dimacs(write, text):
    assert cndp.read_dimacs(write("a.cnf", text)) == [[1, -2, 3], [-1, 2, 4]]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("1 2 3 0", "line 1.*p cnf"),
        ("p cnf 3 2\n1 2 3 0", "line 2.*1 clauses.*cut short"),
        ("p cnf 3 1\n1 2 3 0\n1 2 3 0", "line 3.*header"),
        ("p cnf 3 1\n1 2 3", "line 2.*no closing 0"),
        ("p cnf 3 1\n1 2 4 0", "line 2.*variable 4"),
        ("p cnf 3 1\n1 x 3 0", "line 2.*'x'"),
        ("p cnf 3 2\n1 2 3 0\n0", "line 3.*no literal"),
    ],
)
def test_a_bad_dimacs_file_names_file_line_and_cause(write, text, message):
    with pytest.raises(cndp.InputError, match=f"a.cnf, {message}"):
        cndp.read_dimacs(write("a.cnf", text))


def test_a_satlib_sized_file_becomes_a_gadget(write):
    clauses = "".join(f"{j % 20 + 1} -{(j + 3) % 20 + 1} -{(j + 7) % 20 + 1} 0\n" for j in range(91))
    gadget = cndp.gadgets.sat(cndp.read_dimacs(write("a.cnf", f"p cnf 20  91 \n{clauses}%\n0\n")))
    witness = gadget.witness(dict.fromkeys(range(1, 21), True))
    assert witness.cost == pytest.approx(2 * 91 * 20 + 4.1 * 91)
    assert_equilibrium(witness, affine)


def damaged(text):
    cut = st.integers(0, len(text))
    spliced = st.builds(
        lambda at, drop, new: text[:at] + new + text[at + drop :], cut, st.integers(0, 4), st.text(max_size=4)
    )
    return spliced | st.text() | st.binary()


@given(damaged(NET), damaged(TRIPS), damaged(CNF))
@settings(derandomize=True, max_examples=400, deadline=None, suppress_health_check=list(HealthCheck))
def test_any_file_is_read_or_an_input_error(read, write, net, trips, cnf):
    for attempt in (
        lambda: read(net).edges,
        lambda: read(NET, trips).edges,
        lambda: [cndp.read_dimacs(write("a", cnf))],
    ):
        with contextlib.suppress(cndp.InputError), warnings.catch_warnings(action="ignore"):
            assert attempt()
