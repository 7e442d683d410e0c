"""The names of nodes, which one table may write as 7, the next as "7" and a third as 7.0."""

import re
from collections.abc import Hashable, Iterable
from typing import Any

from .._engine import InputError, excerpt
from .spreadsheets import Sheet


def node_name(cell: Any, sheet: Sheet, place: str) -> Hashable:
    """The node that a cell names. In a file, a whole number becomes an int."""
    if cell == "":
        raise InputError(f"{place}: The cell is empty. It must name a node.")
    if isinstance(cell, float):  # pandas turns whole numbers into floats at the first gap in a column
        return _whole(cell)
    if not isinstance(cell, Hashable):
        raise InputError(f"{place}: {excerpt(cell)} cannot be the name of a node.")
    if sheet.path is None or not isinstance(cell, str):
        return cell
    if re.fullmatch(r"[0-9]([.,][0-9]+)?[eE]\+[0-9]+", cell):
        raise InputError(f"{place}: The node {cell} was rounded by a spreadsheet. Format the column as text.")
    return _whole(cell)


def _whole(name: Any) -> Any:
    """A whole number as an int. 007 stays text, and so does 1.000, which may be a thousand."""
    if isinstance(name, float) and name.is_integer():
        return int(name)
    found = re.fullmatch(r"(0|-?[1-9][0-9]{0,30})([.,]00?)?", name) if isinstance(name, str) else None
    return int(found[1]) if found else name


def _folded(text: str) -> str:
    """The same for Mill and mill, and for 7 and 007."""
    return text.casefold().lstrip("0") if text.isdigit() else text.casefold()


class Names:
    """The nodes of the links, and how the other tables refer to them."""

    def __init__(self, is_exact: bool) -> None:
        self._is_exact = is_exact  # whether a program wrote them, so that Mill and mill are meant to be two
        self._by_text: dict[str, Hashable] = {}
        self._by_letters: dict[str, list[Hashable]] = {}
        self.listed: list[Hashable] = []  # as in the table of nodes
        self.zones: set[Hashable] = set()
        self.listed_zones: list[Hashable] = []  # as in the argument `zones`, if that has an order
        self.zone_ids: dict[str, list[Hashable]] = {}  # GMNS numbers its zones apart from its nodes

    @property
    def nodes(self) -> list[Hashable]:
        return list(self._by_text.values())

    def add(self, name: Hashable, place: str) -> Hashable:
        """Note a node of the links. Returns it as it was first written."""
        text = str(_whole(name))
        if text not in self._by_text:
            self._by_text[text] = name
            alike = self._by_letters.setdefault(_folded(text), [])
            alike.append(name)
            if len(alike) > 1 and not self._is_exact:
                raise InputError(
                    f"{place}: {excerpt(alike[0])} and {excerpt(name)} may be one node or two. "
                    "Spell them alike, or give them names that differ more."
                )
        return self._by_text[text]

    def add_zones(self, zones: Iterable[Hashable]) -> None:
        self.zones |= {zone for zone in zones if self.find(zone) is not None}

    def add_zone_id(self, zone_id: Hashable, node: Hashable) -> None:
        self.zone_ids.setdefault(str(_whole(zone_id)), []).append(node)

    def find(self, name: Any) -> Hashable | None:
        """The node of this name, or else the only one that differs from it in case or in leading zeros."""
        text = str(_whole(name))
        alike = self._by_letters.get(_folded(text), [])
        return self._by_text.get(text, alike[0] if len(alike) == 1 else None)

    def node(self, name: Hashable) -> Hashable:
        found = self.find(name)
        return name if found is None else found

    def knows(self, name: Any) -> bool:
        return self.find(name) is not None or str(_whole(name)) in self.zone_ids

    def orders(self, size: int) -> list[list[Hashable]]:
        """What the rows of a matrix without labels may stand for: the zones or else all nodes, as listed or sorted."""
        orders = self._orders_of_the_tables(size)
        if len(self.listed_zones) == len(self.zones) == size and self.listed_zones not in orders:
            orders.append(self.listed_zones)
        return orders

    def _orders_of_the_tables(self, size: int) -> list[list[Hashable]]:
        """The orders that the table of nodes suggests or, failing that, the links."""
        for everything in (self.listed, self.nodes):
            zones = [node for node in everything if node in self.zones]
            nodes = zones if len(zones) == size else everything
            if len(nodes) != size:
                continue
            are_numbers = all(isinstance(_whole(node), int) for node in nodes)
            ascending = sorted(nodes, key=_whole if are_numbers else str)
            if everything is self.listed and not are_numbers:
                return [nodes]
            if nodes == ascending or (are_numbers and everything is not self.listed):
                return [ascending]
            return [nodes, ascending]
        return []

    def end_of_trip(self, name: Hashable, title: str, place: str) -> Hashable:
        """The node at which a trip starts or ends. The column's title may say whether it names zones or nodes."""
        if not self.zone_ids or "node" in title.lower():
            return self.node(name)
        members = self.zone_ids.get(str(_whole(name)), [])
        members = [node for node in members if node in self.zones] or members
        if "zone" not in title.lower() and self.find(name) is not None:
            if members and self.find(name) not in members:
                raise InputError(
                    f"{place}: {excerpt(name)} may be the node, or the zone of node {excerpt(members[0])}. Give the "
                    "trips as rows with o_zone_id and d_zone_id for zones, or pass columns={'zone_id': None} for nodes."
                )
            return self.node(name)
        if len(members) > 1:
            raise InputError(
                f"{place}: Zone {excerpt(name)} has {len(members)} nodes. Mark one by the node_type 'centroid'."
            )
        return members[0] if members else f"zone {name}"
