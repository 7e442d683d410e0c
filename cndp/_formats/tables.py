"""A network from a table of links, a table of trips and, perhaps, a table of nodes."""

import re
from collections.abc import Hashable, Iterable, Mapping
from typing import Any

import numpy as np

from .._engine import InputError, flag, quote
from .._engine.arguments import checked_zones
from ..network import Network
from .columns import LINKS, NODES, Choices, Table, plain
from .demand import read_trips
from .links import read_links
from .names import Names
from .roads import connected
from .spreadsheets import Row, Sheet, read_sheet


def from_tables(
    cls: type[Network],
    links: Any,
    demand: Any,
    nodes: Any,
    columns: Mapping[str, Any] | None,
    price: float | None,
    directed: bool,
    zones: Iterable[Hashable],
    drop_unreachable: bool,
    encoding: str | None,
) -> Network:
    choices = Choices(columns)
    directed = flag(directed, "`directed`")
    names = Names()
    link_sheet = read_sheet(links, "links", choices.is_title, encoding)
    found = read_links(_table(link_sheet, LINKS, ["from", "to"], choices), names, price, directed)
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
    """The table under the first row that has the `needed` titles."""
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
    """How many roles a row has titles for, and how many of its cells are filled."""
    known = sum(bool(choices.matches(role, row, [])) for role in roles)
    filled = sum(cell != "" for cell in row.cells)
    return known, filled


def _nodes(table: Table, names: Names) -> dict[Hashable, tuple[float, float]]:
    """The positions. What else the table says of the nodes goes to `names`."""
    positions = {}
    first_rows: dict[Hashable, Row] = {}
    for row in table.rows:
        node = names.node(table.node(row, "node"))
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
            names.add_zone_id(table.node(row, "zone_id"), node)
    return positions
