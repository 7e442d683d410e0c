"""From a table of 250,000 trips to a checked network, beside pandas, which only reads the cells."""

import functools
import itertools
import random
import statistics
import tempfile
import timeit
from pathlib import Path

import pandas as pd
import scipy.sparse.csgraph  # noqa: F401

import cndp

ZONES = range(1, 501)
LINKS = [{"from": zone, "to": zone % len(ZONES) + 1, "latency": "1 + x", "price": 1} for zone in ZONES]
chance = random.Random(0)
trips = pd.DataFrame(itertools.product(ZONES, repeat=2), columns=["origin", "destination"])
trips["demand"] = [round(chance.uniform(0, 100), 3) for _ in trips.index]
read_excel = functools.partial(pd.read_excel, engine="calamine")  # the quickest that pandas has

with tempfile.TemporaryDirectory() as folder:
    for name, write, read in (("csv", trips.to_csv, pd.read_csv), ("xlsx", trips.to_excel, read_excel)):
        path = Path(folder, f"trips.{name}")
        write(path, index=False)
        calls = (lambda path=path: cndp.Network.from_tables(LINKS, path), lambda path=path, read=read: read(path))
        turns = [[timeit.timeit(call, "gc.enable()", number=1) for call in calls] for _ in range(3)]
        own, peer = map(statistics.median, zip(*turns))
        print(f"| `.{name}` | {own:.1f} s | {peer:.2f} s | {peer / own:.2f} |")
