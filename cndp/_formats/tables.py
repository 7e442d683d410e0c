"""A network from a table of links, a table of trips and, perhaps, a table of nodes."""

import re
from collections.abc import Hashable, Iterable, Mapping
from typing import Any, NamedTuple

import numpy as np

from .._errors import InputError, amount, flag, quote
from .._latency.latency import is_closed, read_latency
from .._latency.tree import MAX_EXPONENT
from .._model.arguments import checked_zones
from .._model.network import Network
from .columns import LINKS, NODES, SIDES, Choices, Table, plain
from .demand import read_trips
from .names import Names, node_name
from .numerals import readings
from .roads import bpr, connected
from .spreadsheets import Row, Sheet, read_sheet

_BPR = ("free_flow_time", "b", "power")


class _Road(NamedTuple):
    """One direction of a link."""

    latency: Any
    price: float
    capacity: float | None


class _Link(NamedTuple):
    tail: Hashable
    head: Hashable
    road: _Road
    place: str


def from_tables(
    cls: type[Network],
    links: Any,
    demand: Any,
    nodes: Any = None,
    *,
    columns: Mapping[str, Any] | None = None,
    price: float | None = None,
    directed: bool = True,
    zones: Iterable[Hashable] = (),
    drop_unreachable: bool = False,
    encoding: str | None = None,
) -> Network:
    """The network of two or three tables. Each is a CSV file's path, a DataFrame, a dict of columns or a list of dicts.

    Parameters
    ----------
    links
        The columns from, to and price, and either latency or else free_flow_time, b and power. A capacity is kept.
        The titles of TNTP, GMNS and AequilibraE are known too.
    demand
        The columns origin, destination and demand, or a matrix. Trips that are zero or stay at one node are left out.
    nodes
        The column node, and perhaps x, y and zone.
    columns
        For any of these roles, its title in your tables, or one value for all rows, or None to ignore its column.
    price
        The price for each unit of length, if the links have lengths in place of prices.
    directed, zones
        As for `Network`.
    drop_unreachable
        Whether trips that have no path are left out with a warning, and not refused.
    encoding
        The code page of files that are not in Unicode, if it is not the Western one.

    Examples
    --------
    >>> links = {"von": ["a", "b"], "nach": ["b", "c"], "latency": ["1 + x", "2x"]}
    >>> demand = [{"origin": "a", "destination": "c", "trips": 5}]
    >>> Network.from_tables(links, demand, columns={"from": "von", "to": "nach", "price": 3}).edges[1]
    Edge(tail='b', head='c', latency='2x', price=3.0)
    """
    choices = Choices(columns)
    directed = flag(directed, "`directed`")
    names = Names()
    link_sheet = read_sheet(links, "links", choices.is_title, encoding)
    found = _links(_table(link_sheet, LINKS, ["from", "to"], choices), names, price, directed)
    positions = {}
    if nodes is not None:
        node_sheet = read_sheet(nodes, "nodes", choices.is_title, encoding)
        positions = _nodes(_table(node_sheet, NODES, ["node"], choices), names)
    names.add_zones(checked_zones(zones, set(names.nodes)))
    if isinstance(zones, list | tuple | np.ndarray):
        names.listed_zones = [names.node(zone) for zone in zones]
    trips = read_trips(read_sheet(demand, "demand", choices.is_title, encoding), choices, names)
    capacities = [link.road.capacity for link in found]
    try:
        return connected(
            cls,
            [(link.tail, link.head, link.road.latency, link.road.price) for link in found],
            [trip[:3] for trip in trips],
            drop_unreachable,
            directed=directed,
            capacity=None if None in capacities else capacities,
            zones=names.zones,
            positions=positions,
        )
    except InputError as error:  # it names an edge or a commodity, where the reader needs a row
        culprit = re.match(r"(Edge|Commodity) ([0-9]+) ", str(error))
        if culprit is None:
            raise
        rows = found if culprit[1] == "Edge" else trips
        raise InputError(f"{rows[int(culprit[2])].place} {str(error)[culprit.end() :]}") from None


def _table(sheet: Sheet, roles: Mapping[str, Any], needed: list[str], choices: Choices) -> Table:
    header = choices.header(sheet, needed)
    if header is None:
        likeliest = max(sheet.rows[:100], key=lambda row: _likeness_to_a_header(row, roles, choices))
        role = next(role for role in needed if not choices.matches(role, likeliest, []))
        cells = ", ".join(quote(cell) for cell in likeliest.cells[:30])
        raise InputError(
            f"{sheet.place(likeliest)}: The column {choices.given.get(role) or role!r} is missing from the titles "
            f"{cells}. If it has another title, pass columns={{{role!r}: 'that title'}}."
        )
    for row in sheet.rows:
        if row.number < header.number and re.match("<[A-Z ]+>", str(row.cells[0])):
            raise InputError(f"{sheet.place(row)}: This is a TNTP file, whose tags matter. Use cndp.read_tntp.")
    return Table(sheet, header, roles, choices)


def _likeness_to_a_header(row: Row, roles: Mapping[str, Any], choices: Choices) -> tuple[int, int]:
    known = sum(bool(choices.matches(role, row, [])) for role in roles)
    filled = sum(cell != "" for cell in row.cells)
    return known, filled


def _links(table: Table, names: Names, price: float | None, directed: bool) -> list[_Link]:
    """The edges. In a directed network, a link that runs both ways becomes two."""
    _check_directions(table)
    links = []
    for row in table.rows:
        place = table.sheet.place(row)
        tail = names.add(_node(table, row, "from"), place)
        head = names.add(_node(table, row, "to"), place)
        sides = _sides(table, row, directed)
        roads = [_road(table, row, side, price) for side in sides]
        if directed:
            ends = {"_ab": (tail, head), "_ba": (head, tail)}
            links += [_Link(*ends[side], road, place) for side, road in zip(sides, roads)]
        elif len(roads) == 2 and roads[0] == roads[1]:
            links.append(_Link(tail, head, roads[0], place))
        else:
            raise InputError(f"{place}: The link runs one way, or its two ways differ. Leave out directed=False.")
    return links


def _node(table: Table, row: Row, role: str) -> Hashable:
    return node_name(table.cell(row, role), table.sheet, table.place(row, role))


def _check_directions(table: Table) -> None:
    """Two titles mean different things in different programs, and count only on the reader's word."""
    given = table.choices.given
    header = table.sheet.place(table.header)
    if plain(table.title("directed")) == "oneway" and "directed" not in given:
        raise InputError(
            f"{header}: A two-way road may have one row here, or two as in osmnx. "
            f"Pass columns={{'directed': {table.title('directed')!r}}} for one, or {{'directed': None}} for two."
        )
    if table.has("direction") and plain(table.title("from")) != "anode" and "direction" not in given:
        raise InputError(
            f"{header}: Pass columns={{'direction': {table.title('direction')!r}}} if 1, -1 and 0 in that column mean "
            "forwards, backwards and both ways, or else {'direction': None}."
        )
    stated = [role for role in ("direction", "directed", "two_way") if table.has(role)]
    if len(stated) > 1:
        raise InputError(f"{header}: Both {stated[0]!r} and {stated[1]!r} say which way a link runs. Keep one.")


def _sides(table: Table, row: Row, directed: bool) -> tuple[str, ...]:
    """The directions in which the link runs."""
    if table.has("direction"):
        sides = {1.0: SIDES[:1], -1.0: SIDES[1:], 0.0: SIDES}.get(table.number(row, "direction"))
        if sides is None:
            raise InputError(f"{table.place(row, 'direction')}: The direction must be 1, -1, or 0 for both ways.")
        return sides
    if table.has("directed"):
        if table.cell(row, "directed") == "":
            raise InputError(f"{table.place(row, 'directed')}: The cell is empty. It must be true or false.")
        return SIDES[:1] if table.flag(row, "directed") else SIDES
    if table.has("two_way"):
        return SIDES if table.flag(row, "two_way") else SIDES[:1]
    for role in (*_BPR, "latency", "price", "capacity"):
        if directed and table.column(role, "_ba") not in (None, table.column(role, "_ab")):
            raise table.lacks("direction", f"It says which links have the {table.title(role, '_ba')!r}.")
    return SIDES[:1] if directed else SIDES


def _road(table: Table, row: Row, side: str, price: float | None) -> _Road:
    latency = _latency(table, row, side)
    capacity = None
    if table.has("capacity", side):
        capacity = table.amount(row, "capacity", side, infinite=True)
        is_gmns = plain(table.title("from")) == "fromnodeid" and plain(table.title("capacity", side)) == "capacity"
        if table.has("lanes", side) and (is_gmns or "lanes" in table.choices.given):  # the capacity is that of a lane
            lanes = table.amount(row, "lanes", side)
            capacity = capacity * lanes if lanes else 0.0
    if price is None:
        if not table.has("price", side):
            raise table.lacks("price", "Or pass price=1 for a price of 1 for each unit of length.")
        return _Road(latency, table.amount(row, "price", side), capacity)
    if table.has("price", side):
        raise InputError(f"{table.sheet.name}: It has prices. Leave out `price`, or pass columns={{'price': None}}.")
    is_constant = is_closed(latency) or read_latency(latency).degree == 0
    return _Road(latency, 0.0 if is_constant else amount(price, "`price`") * table.amount(row, "length"), capacity)


def _latency(table: Table, row: Row, side: str) -> Any:
    has_speed = table.has("free_speed", side) and table.has("length")
    has_time = table.has("free_flow_time", side)
    if table.has("latency", side):
        if (has_time or has_speed) and table.has("b", side) and table.has("power", side):
            raise InputError(
                f"{table.sheet.place(table.header)}: The links have a latency, and also a free-flow time, B and power. "
                "Pass columns={'latency': None} or {'free_flow_time': None, 'b': None}."
            )
        return _formula(table, row, side)
    if not has_time and not has_speed:
        raise table.lacks("latency", "In its place, the links may have free_flow_time, b and power.")
    for role, usual in (("b", 0.15), ("power", 4)):
        if not table.has(role, side):
            raise table.lacks(role, f"For one value on all links, pass columns={{{role!r}: {usual}}}.")
    if has_time:
        time = table.amount(row, "free_flow_time", side, infinite=True)
    else:
        time = table.amount(row, "length") / table.amount(row, "free_speed", side, positive=True)
    power = table.amount(row, "power", side)
    latency = bpr(time, table.amount(row, "b", side), power)
    if isinstance(latency, str) and power > MAX_EXPONENT:
        raise InputError(f"{table.place(row, 'power', side)}: The power {power:g} is above {MAX_EXPONENT}.")
    return latency


def _formula(table: Table, row: Row, side: str) -> Any:
    cell = table.cell(row, "latency", side)
    if cell == "" or (isinstance(cell, str) and readings(cell)):
        return table.amount(row, "latency", side, infinite=True)
    try:
        latency = table.numerals.formula(cell) if isinstance(cell, str) else cell
        if not is_closed(latency):
            read_latency(latency)
    except InputError as error:
        raise InputError(f"{table.place(row, 'latency', side)}: {error}") from None
    return latency


def _nodes(table: Table, names: Names) -> dict[Hashable, tuple[float, float]]:
    """The positions. What else the table says of the nodes goes to `names`."""
    positions = {}
    first_rows: dict[Hashable, Row] = {}
    for row in table.rows:
        node = names.node(_node(table, row, "node"))
        first = first_rows.setdefault(node, row)
        if first.cells != row.cells:
            raise InputError(f"{table.place(row, 'node')}: {quote(node)} stands in row {first.number} too. Keep one.")
    names.listed = list(first_rows)
    unlisted = [node for node in names.nodes if node not in first_rows]
    for node, row in first_rows.items():
        if names.find(node) is None and unlisted:  # a table may well have nodes to spare, but then it lacks none
            raise InputError(
                f"{table.place(row, 'node')}: No link touches {quote(node)}, while the links' node "
                f"{quote(unlisted[0])} has no row. Check the spelling, or remove this row."
            )
        if names.find(node) is not None and any(table.has(axis) and table.cell(row, axis) != "" for axis in "xy"):
            positions[node] = (table.coordinate(row, "x"), table.coordinate(row, "y"))
        is_centroid = table.has("node_type") and plain(table.cell(row, "node_type")) == "centroid"
        if is_centroid or (table.has("zone") and table.flag(row, "zone")):
            names.add_zones([node])
        if table.has("zone_id") and table.cell(row, "zone_id") != "":
            names.add_zone_id(_node(table, row, "zone_id"), node)
    return positions
