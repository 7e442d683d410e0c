"""A network from a table of links, a table of trips and, perhaps, a table of nodes."""

import re
from collections.abc import Hashable, Mapping
from typing import Any, NamedTuple

import numpy as np

from .._engine import InputError, excerpt, flag
from .._engine.arguments import checked_zones
from ..network import Network
from .columns import LINKS, NODES, Choices, plain
from .demand import read_trips
from .gmns import Folder
from .link_values import Roads
from .links import is_a_design, is_directed, read_links
from .names import Names
from .roads import DROP_ADVICE, connected, cut_off
from .rows import RoleTable
from .spreadsheets import Row, Sheet, read_sheet
from .unread import OF_NODES, refuse_unread_columns


class _Centroids(NamedTuple):
    nodes: set[Hashable]
    role: str  # of the column that marks them
    is_doubtful: bool  # whether trips may be meant to pass through: no column says so, or it marks all nodes


def from_tables(
    cls: type[Network], links: Any, demand: Any, nodes: Any, choices: Choices, directed: Any, zones: Any, drop: bool
) -> Network:
    link_sheet = read_sheet(links, "links", choices.is_title, choices.encoding)
    trip_sheet = read_sheet(demand, "demand", choices.is_title, choices.encoding)
    link_sheet.companions = trip_sheet.companions = [link_sheet, trip_sheet]
    link_table = _table(link_sheet, LINKS, ["from", "to"], choices)
    folder = Folder(link_table)
    folder.refuse_unread_files()
    directed = is_directed(link_table, None if directed is None else flag(directed, "`directed`"))
    names = Names(is_exact=is_a_design(link_table))
    found = read_links(Roads(link_table, folder), names, directed)
    positions = {}
    centroids = _Centroids(set(), "", is_doubtful=False)
    if nodes is None:
        nodes = folder.nodes()
    if nodes is not None:
        node_sheet = read_sheet(nodes, "nodes", choices.is_title, choices.encoding)
        node_sheet.companions = link_sheet.companions
        node_table = _table(node_sheet, NODES, ["node"], choices)
        positions = _nodes(node_table, names)
        centroids = _centroids(node_table, names)
    names.add_zones(centroids.nodes | checked_zones(zones, set(names.nodes)))
    if isinstance(zones, list | tuple | np.ndarray):
        names.listed_zones = [names.node(zone) for zone in zones]
    trips = read_trips(trip_sheet, choices, names)
    capacities = [link.road.capacity for link in found]
    edges = [(link.tail, link.head, link.road.latency, link.road.price) for link in found]
    commodities = trips.commodities
    blocked = cut_off(edges, commodities, directed, centroids.nodes)
    if blocked and (centroids.is_doubtful or not drop):
        raise InputError(
            f"No path exists for {blocked} of the {len(commodities)} commodities, unless it passes through a centroid. "
            f"To allow that, pass columns={{{centroids.role!r}: None}}. "
            + ("Then list in `zones` those that stay barred." if centroids.is_doubtful else DROP_ADVICE)
        )
    capacity = None if None in capacities else capacities
    options = {"directed": directed, "capacity": capacity, "zones": names.zones, "positions": positions}
    try:
        return connected(cls, edges, commodities, drop, **options)
    except InputError as error:  # it names an edge or a commodity, where the reader needs a row
        culprit = re.match(r"(Edge|Commodity) ([0-9]+) ", str(error))
        if culprit is None:
            raise
        index = int(culprit[2])
        place = found[index].place if culprit[1] == "Edge" else trips.place(index)
        raise InputError(f"{place} {str(error)[culprit.end() :]}") from None


def _table(sheet: Sheet, roles: Mapping[str, Any], needed: list[str], choices: Choices) -> RoleTable:
    """The table under the first row that has the `needed` titles."""
    header = choices.header(sheet, needed)
    if header is None:
        likeliest = max(sheet.rows[:100], key=lambda row: _likeness_to_a_header(row, roles, choices))
        role = next(role for role in needed if not choices.matches(role, likeliest, []))
        cells = ", ".join(excerpt(cell) for cell in likeliest.cells[:30])
        raise InputError(
            f"{sheet.place(likeliest)}: The column {choices.given.get(role) or role!r} is missing from the titles "
            f"{cells}. If it has another title, pass columns={{{role!r}: 'that title'}}."
        )
    for row in sheet.rows:
        if row.number < header.number and re.match("<[A-Z ]+>", str(row.cells[0])):
            raise InputError(f"{sheet.place(row)}: This is a TNTP file, whose tags matter. Use cndp.read_tntp.")
    return RoleTable(sheet, header, roles, choices)


def _likeness_to_a_header(row: Row, roles: Mapping[str, Any], choices: Choices) -> tuple[int, int]:
    """How many roles a row has titles for, and how many of its cells are filled."""
    known = sum(bool(choices.matches(role, row, [])) for role in roles)
    filled = sum(cell != "" for cell in row.cells)
    return known, filled


def _nodes(table: RoleTable, names: Names) -> dict[Hashable, tuple[float, float]]:
    """The positions. The nodes' order and zone numbers go to `names`."""
    positions = {}
    first_rows: dict[Hashable, Row] = {}
    for row in table.rows:
        node = names.node(table.node(row, "node"))
        first = first_rows.setdefault(node, row)
        if first.cells != row.cells:
            raise InputError(f"{table.place(row, 'node')}: {excerpt(node)} stands in row {first.number} too. Keep one.")
    names.listed = list(first_rows)
    unlisted = [node for node in names.nodes if node not in first_rows]
    for node, row in first_rows.items():
        if names.find(node) is None and unlisted:  # a table may well have nodes to spare, but then it lacks none
            raise InputError(
                f"{table.place(row, 'node')}: No link touches {excerpt(node)}, while the links' node "
                f"{excerpt(unlisted[0])} has no row. Check the spelling, or remove this row."
            )
        if names.find(node) is not None and any(table.has(axis) and table.cell(row, axis) != "" for axis in "xy"):
            positions[node] = (table.coordinate(row, "x"), table.coordinate(row, "y"))
        if table.has("zone_id") and table.cell(row, "zone_id") != "":
            names.add_zone_id(table.node(row, "zone_id"), node)
    refuse_unread_columns(table, NODES, OF_NODES)
    return positions


def _centroids(table: RoleTable, names: Names) -> _Centroids:
    """The nodes that the table marks as centroids or, if it marks none, those that are a zone of their own number."""
    rows = {names.node(table.node(row, "node")): row for row in table.rows}
    linked = set(names.nodes)
    flagged = {node for node, row in rows.items() if table.flag(row, "zone")}
    kinds = {node: plain(table.cell(row, "node_type")) for node, row in rows.items() if table.has("node_type")}
    marked = {node for node in linked if node in flagged or kinds.get(node) == "centroid"}
    if marked or table.has("zone") or "zone" in table.choices.given:
        return _Centroids(marked, "zone" if flagged else "node_type", is_doubtful=marked == linked)
    alone = {nodes[0] for zone, nodes in names.zone_ids.items() if {names.find(zone)} == set(nodes)}
    return _Centroids(set() if alone == linked else alone, "zone", is_doubtful=True)
