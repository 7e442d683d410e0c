"""The TNTP format of Transportation Networks for Research."""

import math
import re
from collections.abc import Iterable
from decimal import Decimal
from typing import Any, NamedTuple

from .._engine import InputError, amount, excerpt
from .._engine.arrays.rows import NoPrice
from .._engine.latency.tree import MAX_EXPONENT
from ..network import Network
from . import unread
from .columns import Ignored
from .files import File, Line, read_lines
from .numerals import readings
from .roads import DROP_ADVICE, bpr, connected

_TAG = re.compile(r"<([^<>]*)>(.*)")
_ORIGIN = re.compile(r"origin\s*:?\s*(\S*)(.*)", re.IGNORECASE)
_HEADER = re.compile(r"capacity.*power", re.IGNORECASE)
_TWO_WORDS = re.compile(r"(init|term|from|to|tail|head) node|free[ -]flow time|speed limit|link type")
_COLUMNS = ("tail", "head", "capacity", "length", "free-flow time", "B", "power")
_TOLL_COLUMNS = (*_COLUMNS, "speed", "toll")
_TITLES = ("capacity", "length", "free_flow_time", "b", "power")
_PRICES = ("cost", "price", "unit_price")
_OBEYED_TAGS = {"NUMBER OF LINKS", "FIRST THRU NODE", "TOTAL OD FLOW"}
_OBEYED_TAGS |= {"TOLL FACTOR", "DISTANCE FACTOR", "DEMAND MULTIPLIER"}
_DESCRIBING_TAGS = {"NUMBER OF ZONES", "NUMBER OF NODES", "ORIGINAL HEADER", "END OF METADATA"}
_DESCRIBING_TAGS |= {"NAME", "LOCATION", "SOURCE", "AUTHOR", "DATE", "COMMENT"}
_UNTITLED = unread.Family("^column11$", (0,), "If the eleventh column has prices, give it the title cost.")


class _Sections(NamedTuple):
    tags: dict[str, Line]  # each with its value as the text
    data: list[Line]  # without comments
    titles: list[Line]


def read_tntp(
    net: File,
    trips: File,
    nodes: File | None = None,
    price: float | None = None,
    toll_factor: float | None = None,
    distance_factor: float | None = None,
    drop_unreachable: bool = False,
    ignore: Iterable[str] = (),
) -> Network:
    """Read a road network in the format of *Transportation Networks for Research*.

    A link has the latency t·(1 + B·x^power), and one with the time ``inf`` is closed for good. Its price is that of the
    column titled ``cost`` or ``price``, where 0 means no candidate. A link of constant latency has the price 0. Trips
    that are zero or stay within one zone are left out. See Chapter 12.

    Parameters
    ----------
    net
        The file of the links.
    trips
        The file of the demands.
    nodes
        The file of the nodes' positions, for drawing.
    price
        The price for each unit of length, if no column has prices. By default it is 1.
    toll_factor
        A link's latency includes its toll times this. By default it is that of the files' tag, or else 0.
    distance_factor
        The same for its length.
    drop_unreachable
        Whether commodities that have no path are left out with a warning, and not refused.
    ignore
        The tags and columns to do without. One that may change the network and cannot be obeyed is refused otherwise.

    Returns
    -------
    Network
        Its edges keep the file's order, and its nodes the file's integers.

    Examples
    --------
    >>> import cndp, pathlib
    >>> _ = pathlib.Path("net.tntp").write_text("1 2 100 3 5 0.15 4 ;")
    >>> _ = pathlib.Path("trips.tntp").write_text("Origin 1  2 : 80;")
    >>> cndp.read_tntp("net.tntp", "trips.tntp", price=2).edges
    (Edge(tail=1, head=2, latency='5.0*(1 + 0.15*x^4.0)', price=6.0),)
    """
    price = None if price is None else amount(price, "The price")
    ignored = Ignored(ignore)
    net_file = _sections(net, ignored)
    if any(_ORIGIN.match(line.text) for line in net_file.data[:5]):
        message = "This is a trips file. The files seem swapped: give the net file first, then the trips."
        raise net_file.data[0].fault(message)
    if not net_file.data:
        raise InputError(f"{net}: The file has no links. It may be cut short.")
    trips_file = _sections(trips, ignored)
    files = (net_file, trips_file)
    toll_factor = _setting("TOLL FACTOR", toll_factor, 0, files)
    distance_factor = _setting("DISTANCE FACTOR", distance_factor, 0, files)
    multiplier = _setting("DEMAND MULTIPLIER", None, 1, files)
    first_through = _setting("FIRST THRU NODE", None, 1, files)
    cost_column = _cost_column(net_file, price, ignored)
    edges = []
    capacity = []
    for line in net_file.data:
        edge, z = _link(line, price, cost_column, toll_factor, distance_factor)
        edges.append(edge)
        capacity.append(z)
    _check_links(net_file, _TOLL_COLUMNS if toll_factor else _COLUMNS)
    known = {node for edge in edges for node in edge[:2]}
    commodities = _trips(trips, trips_file, multiplier, None if drop_unreachable else known)
    zones = [node for node in known if 0 < node < first_through]
    positions = None if nodes is None else _positions(_sections(nodes, ignored))
    try:
        return connected(
            Network, edges, commodities, drop_unreachable, capacity=capacity, zones=zones, positions=positions
        )
    except InputError as error:
        raise InputError(f"{net} with {trips}: {error}") from None


def _setting(name: str, given: float | None, default: float, files: Iterable[_Sections]) -> float:
    """The value that was asked for, or else that of the tag, which either file may have."""
    if given is not None:
        return amount(given, f"The {name.lower()}")
    tags = [file.tags[name] for file in files if name in file.tags]
    read = Line.whole if name == "FIRST THRU NODE" else Line.amount
    values = [read(tag, tag.text, name.lower()) for tag in tags]
    if len(set(values)) > 1:
        raise tags[1].fault(f"<{name}> is {tags[0].text} in {tags[0].file}. Keep one.")
    return values[0] if values else default


def _cost_column(file: _Sections, price: float | None, ignored: Ignored) -> int | None:
    """The place of the prices, which instances of network design have. Other columns that matter are refused."""
    first = file.data[0]
    words = _values(first)
    header = next((line for line in reversed(file.titles) if _HEADER.search(line.text)), None)
    text = _TWO_WORDS.sub("title", header.text.lower()) if header else ""
    titles = re.sub(r"\(.*?\)|[~;]", " ", text).split()
    if len(titles) < len(words) == 11 and readings(words[10]) and set(titles).isdisjoint(_PRICES):
        titles = [""] * 10 + ["column 11"]
    _refuse_unread_columns(file, ["" if title in ignored else title for title in titles])
    prices = [title for title in titles if title in _PRICES and title not in ignored]
    if not prices:
        return None
    if price is not None or len(prices) > 1:
        other = "`price`" if price is not None else f"the column {prices[0]!r}"
        raise first.fault(f"The column {prices[-1]!r} gives prices, and so does {other}. Pass ignore={prices[-1:]}.")
    if len(titles) != len(words):
        raise first.fault(f"The link has {len(words)} values for {len(titles)} titles, so its cost is in doubt.")
    return titles.index(prices[0])


def _refuse_unread_columns(file: _Sections, titles: list[str]) -> None:
    """The format itself says that the column toll counts only with a toll factor."""
    families = [unread.TOLLS._replace(advice="Only the ninth column holds tolls."), *unread.OF_LINKS, _UNTITLED]
    others = {column: title for column, title in enumerate(titles) if column >= len(_COLUMNS) and title != "toll"}

    def cells(column: int) -> list[str]:
        return [word for line in file.data for word in _values(line)[column : column + 1]]

    unread.refuse(file.data[0].file, others, cells, families)


def _values(line: Line) -> list[str]:
    return line.text.partition(";")[0].split()


def _check_links(file: _Sections, columns: tuple[str, ...]) -> None:
    """Columns are read by position, so titles in another order would be misread. So would a file that is cut short."""
    for line in file.titles:
        titles = line.text.lower().strip("~; \t").split()
        misplaced_toll = "toll" in columns and titles[8:9] != ["toll"]
        if set(_TITLES) <= set(titles) and (tuple(titles[2:7]) != _TITLES or misplaced_toll):
            raise line.fault(f"The columns must start in the order {', '.join(columns)}.")
    last = file.data[-1]
    count = len(file.data)
    tag = file.tags.get("NUMBER OF LINKS")
    stated = tag.whole(tag.text, "number of links") if tag else count
    if count < stated:
        raise last.fault(f"The file is cut short: it ends after {count} of its {stated} links.")
    is_unfinished = ";" not in last.text and len(_words(last, columns)) == len(columns)
    if is_unfinished and count > 1 and len(_words(file.data[-2], columns)) > len(columns):
        raise last.fault("The file is cut short: its last link has fewer values than the one before.")


def _sections(path: File, ignored: Ignored) -> _Sections:
    """A file's lines, sorted into tags, data and titles."""
    tags: dict[str, Line] = {}
    data: list[Line] = []
    titles: list[Line] = []
    for line in read_lines(path, comment="~.*"):
        text = line.text.partition("~")[0].strip()
        tag = _TAG.match(text)
        if tag:
            name = " ".join(tag[1].upper().replace("_", " ").split()).replace("THROUGH", "THRU")
            value = tag[2].replace(";", " ").strip()
            if name == "END OF METADATA":  # what stands above it is a title, unless it looks like data
                data = [row for row in data if re.match(r"[0-9]+\s+[0-9]+\s|origin\s+[0-9]", row.text, re.IGNORECASE)]
            if not value or name in _DESCRIBING_TAGS or tag[1] in ignored:
                continue
            if name not in _OBEYED_TAGS:
                raise line.fault(f"The tag <{tag[1]}> is not known. Correct it, or pass ignore=[{tag[1]!r}].")
            if tags.setdefault(name, line._replace(text=value)).text != value:
                raise line.fault(f"<{name}> was given another value in line {tags[name].number}. Keep one.")
        elif text.strip("; \t"):
            data.append(line._replace(text=text))
        else:
            titles.append(line)
    if data and re.match(r"(init|tail|from|node)\D*$", data[0].text, re.IGNORECASE):
        titles.append(data.pop(0))
    return _Sections(tags, data, titles)


def _words(line: Line, columns: tuple[str, ...]) -> list[str]:
    """A link's values, unless their columns are in doubt."""
    values, _, rest = line.text.partition(";")
    if re.match(r"\s*[0-9]", rest):
        raise line.fault("Numbers follow the ';' that ends the line. Separate values by tabs, one record to a line.")
    if re.search(r"\t *\t", "\t".join(values.strip().split("\t")[: len(columns)])) and len(values.split()) < 10:
        raise line.fault("Two tabs with nothing between them may be an empty column. Fill it, or use single tabs.")
    return values.split()


def _link(
    line: Line, price: float | None, cost_column: int | None, toll_factor: float, distance_factor: float
) -> tuple[tuple[Any, ...], float]:
    """The edge, and its capacity."""
    columns = _TOLL_COLUMNS if toll_factor else _COLUMNS
    words = _words(line, columns)
    if len(words) < len(columns):
        raise line.fault(
            f"A link needs {', '.join(columns)}, but this line has {len(words)} values. "
            "The file may be cut short, or not be a net file."
        )
    tail = line.whole(words[0], "node")
    head = line.whole(words[1], "node")
    capacity = line.amount(words[2], "capacity", infinite=True)
    length = line.amount(words[3], "length")
    time = line.amount(words[4], "free-flow time", infinite=True)
    b = line.amount(words[5], "B")
    power = line.amount(words[6], "power")
    toll = line.amount(words[8], "toll") if toll_factor else 0.0
    latency = bpr(time, b, power, toll_factor * toll + distance_factor * length)
    if not isinstance(latency, str):
        return (tail, head, latency, 0.0), capacity
    if power > MAX_EXPONENT:
        raise line.fault(f"The power {power:g} is above {MAX_EXPONENT}.")
    if cost_column is None:
        return (tail, head, latency, length if price is None else price * length), capacity
    if len(words) <= cost_column:
        raise line.fault("The link has no cost. Write 0 if it is no candidate.")
    return (tail, head, latency, line.amount(words[cost_column], "cost") or NoPrice()), capacity


def _trips(path: File, file: _Sections, multiplier: float, known: set[int] | None) -> list[tuple[int, int, float]]:
    """The commodities. If the `known` nodes are given, no others may have trips."""
    demands: dict[tuple[int, int], float] = {}
    strays: list[tuple[Line, int, float]] = []
    origin = None
    for line in file.data:
        text = line.text
        start = _ORIGIN.match(text)
        if start:
            origin = line.whole(start[1].rstrip(":;"), "origin")
            text = start[2]
        elif origin is None:
            raise line.fault("Trips start with a line such as 'Origin 1'. Is this a net file, given in their place?")
        for entry in re.sub(r"\s*:\s*", ":", " ".join(text.split())).replace(";", " ").split():
            word, colon, value = entry.partition(":")
            if not colon:
                raise line.fault(f"{excerpt(entry)} is not of the form 'destination : trips;'. Is the file cut short?")
            pair = (origin, line.whole(word, "destination"))
            demand = line.amount(value, "demand")
            if pair in demands:
                raise line.fault(f"The trips from {pair[0]} to {pair[1]} are given a second time. Keep one entry.")
            if known and demand and pair[0] != pair[1] and not known.issuperset(pair):
                strays.append((line, next(node for node in pair if node not in known), demand))
            demands[pair] = demand
    if strays:
        line, node, _ = strays[0]
        raise line.fault(
            f"No link touches node {node}. Do the two files belong together? Pairs with such a node: {len(strays)}, "
            f"with a demand of {multiplier * sum(stray[2] for stray in strays):.10g}. {DROP_ADVICE}"
        )
    commodities = [(*pair, multiplier * demand) for pair, demand in demands.items() if demand and pair[0] != pair[1]]
    if not commodities:
        raise InputError(f"{path}: The file has no trips between different zones.")
    _check_total(file, math.fsum(demands.values()), multiplier)
    return commodities


def _check_total(file: _Sections, total: float, multiplier: float) -> None:
    """Refuse trips that are cut short."""
    tag = file.tags.get("TOTAL OD FLOW")
    if tag is None:
        entries = [line for line in file.data if ":" in line.text]
        if len(entries) > 1 and entries[-2].text.endswith(";") and not entries[-1].text.endswith(";"):
            raise entries[-1].fault("The file may be cut short, since its last entry has no ';'.")
        return
    stated = tag.amount(tag.text, "total flow")
    # A total is rounded to the digits that it shows, or to six. It may count the trips before or after the multiplier.
    last_digit = float(f"1e{Decimal(tag.text).as_tuple().exponent}")
    rounding = max(last_digit / 2, 5.1e-6 * stated)
    if total < stated - rounding and abs(multiplier * total - stated) > rounding:
        raise tag.fault(
            f"The stated total is {stated:.10g}, but the trips add up to {total:.10g}. The file may be cut short. "
            "If you have taken trips out, pass ignore=['TOTAL OD FLOW']."
        )


def _positions(file: _Sections) -> dict[int, tuple[float, float]]:
    """The point of each node in a node file."""
    positions = {}
    for line in file.data:
        words = line.text.replace(";", " ").split()
        if len(words) < 3:
            raise line.fault("A line of a node file needs a node, x and y.")
        positions[line.whole(words[0], "node")] = (_coordinate(line, words[1]), _coordinate(line, words[2]))
    return positions


def _coordinate(line: Line, word: str) -> float:
    size = line.amount(word.removeprefix("-"), "coordinate")
    return -size if word.startswith("-") else size
