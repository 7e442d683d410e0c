"""The TNTP format of Transportation Networks for Research."""

import math
import re
import warnings
from typing import Any

from .._model.errors import InputError, amount, quote
from .._model.network import Network
from .._model.tree import MAX_EXPONENT
from .text import File, Line, read_lines

_TAG = re.compile(r"<([^<>]*)>(.*)")
_ORIGIN = re.compile(r"origin\s*:?\s*(\S*)(.*)", re.IGNORECASE)
_COLUMNS = ("tail", "head", "capacity", "length", "free-flow time", "B", "power")
_TITLES = ("capacity", "length", "free_flow_time", "b", "power")


def read_tntp(net: File, trips: File, nodes: File | None = None, price: float = 1.0) -> Network:
    """Read a road network from its net file, its trips file and, for drawing, its node file.

    Edges keep the file's order and nodes the file's integers. A link has the latency t·(1 + B·x^power). Its price
    is `price` times its length, or 0 if its latency is constant. Trips that are zero or stay within one zone are
    left out. If the trips miss their stated total, a warning says so.
    """
    price = amount(price, "The price")
    tags, lines = _sections(net)
    if any(_ORIGIN.match(line.text) for line in lines[:5]):
        raise lines[0].fault("This is a trips file. The files seem swapped: give the net file first, then the trips.")
    links = [_link(line, price) for line in lines]
    if not links:
        raise InputError(f"{net}: The file has no links. It may be cut short.")
    if tag := tags.get("NUMBER OF LINKS"):
        stated = tag.whole(tag.text, "number of links")
        if len(links) < stated:
            raise lines[-1].fault(f"The file is cut short: it ends after {len(links)} of its {stated} links.")
        if len(links) > stated:
            warnings.warn(f"{net}: The header states {stated} links. All {len(links)} are read.", stacklevel=2)
    if (
        len(lines) > 1
        and len(_words(lines[-1])) == len(_COLUMNS) < len(_words(lines[-2]))
        and ";" not in lines[-1].text
    ):
        raise lines[-1].fault("The file is cut short: its last link has fewer values than the one before.")
    edges, capacity = zip(*links)
    known = {node for edge in edges for node in edge[:2]}
    first_through = tag.whole(tag.text, "first thru node") if (tag := tags.get("FIRST THRU NODE")) else 1
    commodities = _trips(trips, known)
    positions = None if nodes is None else _positions(nodes)
    try:
        zones = [node for node in known if 0 < node < first_through]
        return Network(edges, commodities, capacity=capacity, zones=zones, positions=positions)
    except InputError as error:
        raise InputError(f"{net} with {trips}: {error}") from None


def _sections(path: File) -> tuple[dict[str, Line], list[Line]]:
    """The values of the tags, and the lines of data without their comments."""
    tags: dict[str, Line] = {}
    data: list[Line] = []
    for line in read_lines(path):
        text = line.text.partition("~")[0].strip()
        if tag := _TAG.match(text):
            name, value = " ".join(tag[1].upper().replace("_", " ").split()), tag[2].replace(";", " ").strip()
            if name == "END OF METADATA":  # what stands above it is a title, unless it looks like data
                data = [row for row in data if re.match(r"[0-9]+\s+[0-9]+\s|origin\s+[0-9]", row.text, re.IGNORECASE)]
            elif name in tags and tags[name].text != value:
                raise line.fault(f"<{name}> was given another value in line {tags[name].number}. Keep one.")
            if value:
                tags[name] = line._replace(text=value)
        elif text.strip("; \t"):
            data.append(line._replace(text=text))
        else:
            _check_titles(line)
    if data and re.match(r"(init|tail|from|node)\D*$", data[0].text, re.IGNORECASE):
        _check_titles(data.pop(0))
    return tags, data


def _check_titles(line: Line) -> None:
    """Columns are read by position, so titles in another order would be misread."""
    titles = line.text.lower().strip("~; \t").split()
    if set(_TITLES) <= set(titles) and tuple(titles[2:7]) != _TITLES:
        raise line.fault(f"The columns must start in the order {', '.join(_COLUMNS)}.")


def _words(line: Line) -> list[str]:
    values, _, rest = line.text.partition(";")
    if re.match(r"\s*[0-9]", rest):
        raise line.fault("Numbers follow the ';' that ends the line. Separate values by tabs, one record to a line.")
    if re.search(r"\t *\t", "\t".join(values.strip().split("\t")[: len(_COLUMNS)])) and len(values.split()) < 10:
        raise line.fault("Two tabs with nothing between them may be an empty column. Fill it, or use single tabs.")
    return values.split()


def _link(line: Line, price: float) -> tuple[tuple[int, int, Any, float], float]:
    words = _words(line)
    if len(words) < len(_COLUMNS):
        raise line.fault(
            f"A link needs {', '.join(_COLUMNS)}, but this line has {len(words)} values. "
            "The file may be cut short, or not be a net file."
        )
    tail, head = (line.whole(word, "node") for word in words[:2])
    capacity, length, time, b, power = (
        line.amount(word, what, infinite=what == "capacity") for word, what in zip(words[2:], _COLUMNS[2:])
    )
    if time * b * power == 0:
        return (tail, head, time * (1 + b) if power == 0 else time, 0.0), capacity
    if power > MAX_EXPONENT:
        raise line.fault(f"The power {power:g} is above {MAX_EXPONENT}.")
    return (tail, head, f"{time!r}*(1 + {b!r}*x^{power!r})", price * length), capacity


def _trips(path: File, known: set[int]) -> list[tuple[int, int, float]]:
    tags, lines = _sections(path)
    demands: dict[tuple[int, int], float] = {}
    origin = None
    for line in lines:
        text = line.text
        if start := _ORIGIN.match(text):
            origin, text = line.whole(start[1].rstrip(":;"), "origin"), start[2]
        elif origin is None:
            raise line.fault("Trips start with a line such as 'Origin 1'. Is this a net file, given in their place?")
        for entry in re.sub(r"\s*:\s*", ":", " ".join(text.split())).replace(";", " ").split():
            word, colon, value = entry.partition(":")
            if not colon:
                raise line.fault(f"{quote(entry)} is not of the form 'destination : trips;'. Is the file cut short?")
            pair, demand = (origin, line.whole(word, "destination")), line.amount(value, "demand")
            if pair in demands:
                raise line.fault(f"The trips from {pair[0]} to {pair[1]} are given a second time. Keep one entry.")
            if demand and pair[0] != pair[1] and not known.issuperset(pair):
                raise line.fault(f"No link touches node {pair[pair[0] in known]}. Do the two files belong together?")
            demands[pair] = demand
    commodities = [(source, sink, demand) for (source, sink), demand in demands.items() if demand and source != sink]
    if not commodities:
        raise InputError(f"{path}: The file has no trips between different zones.")
    if tag := tags.get("TOTAL OD FLOW"):
        stated, total = tag.amount(tag.text, "total flow"), math.fsum(demands.values())
        if not math.isclose(stated, total, rel_tol=1e-6):
            message = f"The stated total is {stated:.10g}, but the trips add up to {total:.10g}. Is it cut short?"
            warnings.warn(str(tag.fault(message)), stacklevel=3)
    return commodities


def _positions(path: File) -> dict[int, tuple[float, float]]:
    positions = {}
    for line in _sections(path)[1]:
        words = line.text.replace(";", " ").split()
        if len(words) < 3:
            raise line.fault("A line of a node file needs a node, x and y.")
        x, y = (line.amount(word.removeprefix("-"), "coordinate") * (-1) ** (word[0] == "-") for word in words[1:3])
        positions[line.whole(words[0], "node")] = (x, y)
    return positions
