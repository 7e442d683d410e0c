"""How long a new Python takes to import cndp, and to give a first result, beside the import of numpy alone."""

import statistics
import subprocess
import sys

STEPS = {
    "`import numpy`": "import numpy",
    "`import cndp`": "import cndp",
    "An equilibrium's map": "import cndp; cndp.draw.network(cndp.equilibrium(cndp.examples.braess()))._repr_html_()",
    "`best_of_two`": "import cndp; cndp.best_of_two(cndp.examples.three_towns())",
}


def seconds(code: str) -> float:
    timed = f"import time; start = time.perf_counter(); {code}; print(time.perf_counter() - start)"
    return float(subprocess.check_output([sys.executable, "-c", timed]))


turns = [[seconds(code) for code in STEPS.values()] for _ in range(15)]
medians = list(map(statistics.median, zip(*turns)))
for name, median in zip(STEPS, medians):
    print(f"| {name} | {median:.2f} s | {median / medians[0]:.1f} |")
