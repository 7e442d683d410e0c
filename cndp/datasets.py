"""Real road networks from *Transportation Networks for Research*.

The Transportation Networks for Research Core Team offers them for academic research at
https://github.com/bstabler/TransportationNetworks. Cite that source when you use them.
"""

import os
from pathlib import Path

from ._engine import InputError, excerpt, is_installed, pooch
from ._formats.tntp import read_tntp
from .network import Network

__all__ = ["available", "fetch", "load", "names"]

_SOURCE = "https://raw.githubusercontent.com/bstabler/TransportationNetworks/d1639b4ef218c17928ba573e806ddf8ba5e7ae6d"
# For each file its path there and its SHA-256, with the smallest data set first.
_LISTED = [line.split() for line in (Path(__file__).parent / "_formats/checksums.txt").read_text().splitlines()]
_SHA256 = {Path(path).name: checksum for path, checksum in _LISTED}
_FOLDERS = {Path(path).name.rpartition("_")[0]: Path(path).parent for path, _ in _LISTED}


def names() -> list[str]:
    """The names of the data sets, smallest first.

    See Chapter 12.

    Returns
    -------
    list
        The names.

    Examples
    --------
    >>> from cndp import datasets
    >>> datasets.names()[:3]
    ['Braess', 'SiouxFalls', 'EMA']
    """
    return list(_FOLDERS)


def available() -> list[str]:
    """The data sets that `load` can read now.

    See Chapter 12.

    Returns
    -------
    list
        Their names, smallest first.

    Examples
    --------
    >>> from cndp import datasets
    >>> set(datasets.available()) <= set(datasets.names())
    True
    """
    return [name for name in _FOLDERS if _find(name)]


def load(name: str, price: float = 1.0) -> Network:
    """Read a data set from the folder `CNDP_DATA` or from the user's cache. It never opens a connection.

    See Chapter 12.

    Parameters
    ----------
    name
        One of `names`.
    price
        An edge's price is this times its length.

    Returns
    -------
    Network
        The roads, with today's capacities.

    Examples
    --------
    >>> from cndp import datasets
    >>> for name in datasets.available()[:2]:  # those that have been fetched
    ...     assert datasets.load(name, price=0.6).capacity is not None
    """
    files = _find(name)
    if not files:
        raise InputError(f"{name} is not here, or not whole. Run cndp.datasets.fetch({name!r}). {_by_hand(name)}")
    return read_tntp(files["net"], files["trips"], files.get("node"), price)


def fetch(name: str) -> Path:
    """Download a data set into the user's cache, checking each file's SHA-256.

    See Chapter 12.

    Parameters
    ----------
    name
        One of `names`.

    Returns
    -------
    pathlib.Path
        The folder that has its files.

    Examples
    --------
    >>> from cndp import datasets
    >>> folder = datasets.fetch("SiouxFalls")  # doctest: +SKIP
    >>> datasets.load("SiouxFalls")  # doctest: +SKIP
    <Network: 24 nodes, 76 edges, 528 commodities>
    """
    for file in _files(name).values():
        try:
            pooch.retrieve(f"{_SOURCE}/{_FOLDERS[name]}/{file}", _SHA256[file], file, _cache())
        except (OSError, ValueError) as error:  # pooch raises ValueError on a wrong checksum, and keeps nothing
            cause = "arrived damaged" if type(error) is ValueError else "could not be downloaded"
            raise InputError(f"{file} {cause}. Try again. {_by_hand(name)}") from error
    return _cache()


def _cache() -> Path:
    return Path(pooch.os_cache("cndp"))


def _files(name: str) -> dict[str, str]:
    """The name of each kind of file that the data set has."""
    if name not in names():
        raise InputError(f"There is no data set {excerpt(name)}. Choose from {', '.join(_FOLDERS)}.")
    files = {kind: f"{name}_{kind}.tntp" for kind in ("net", "trips", "node")}
    return {kind: file for kind, file in files.items() if file in _SHA256}


def _find(name: str) -> dict[str, Path]:
    """The files of a data set. Those in `CNDP_DATA` are the reader's own; those in the cache must be intact."""
    if not is_installed("pooch"):  # as on the website, which has no files either
        return {}
    own = os.environ.get("CNDP_DATA")
    folders = [Path(own), _cache()] if own else [_cache()]
    for folder in folders:
        found = {}
        for kind, file in _files(name).items():
            path = folder / file
            if path.is_file() and (folder != _cache() or pooch.file_hash(path) == _SHA256[file]):
                found[kind] = path
        if "net" in found and "trips" in found:
            return found
    return {}


def _by_hand(name: str) -> str:
    """The advice for a reader who cannot download."""
    return (
        f"Or copy {', '.join(_files(name).values())} from {_SOURCE}/{_FOLDERS[name]}/ into {_cache()}, "
        "or into the folder that the environment variable CNDP_DATA names."
    )
