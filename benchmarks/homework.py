"""The whole command `cndp homework`, for sixty students."""

import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from cndp.exercises._families import FAMILIES

with tempfile.TemporaryDirectory() as folder:
    Path(folder, "class.csv").write_text("student\n" + "".join(f"Student {i}\n" for i in range(60)))
    command = [sys.executable, "-m", "cndp", "homework", "sheet.toml", "--students", "class.csv", "--out", "out"]
    for count in (5, len(FAMILIES)):
        Path(folder, "sheet.toml").write_text(f"title = 'A'\nsecret = 'B'\nproblems = {list(FAMILIES)[:count]}")
        times = []
        for _ in range(3):
            start = time.perf_counter()
            subprocess.run(command, cwd=folder, check=True, capture_output=True)
            times.append(time.perf_counter() - start)
        print(f"| {count} | {statistics.median(times):.1f} s |")
