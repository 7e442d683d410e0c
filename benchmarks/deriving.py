"""`derive_mu` up to its formulas, on generated latencies. Each is new to the process, so none comes from a cache."""

import contextlib
import random
import statistics
import time

import cndp
from tests.theory.test_theory import random_formula

cndp.derive_mu("x + log(1 + x)")  # which loads the prover
rng = random.Random(2027)
for depth in (1, 2, 3):
    times = []
    for text in dict.fromkeys(random_formula(rng, depth)[0] for _ in range(60)):
        started = time.perf_counter()
        with contextlib.suppress(cndp.InputError):  # it breaks the assumption, or is too long
            cndp.derive_mu(text)._repr_html_()
            times.append(time.perf_counter() - started)
    print(f"| {depth} | {len(times)} | {statistics.median(times):.2f} s | {max(times):.2f} s |", flush=True)
