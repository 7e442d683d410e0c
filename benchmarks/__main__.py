"""Run the benchmarks that are named, or all of them, each in a process of its own."""

import subprocess
import sys

IN_PYTHON = (
    "loading",
    "tables",
    "speed",
    "small",
    "sweeping",
    "deriving",
    "many",
    "widening",
    "tasks",
    "growth",
    "homework",
)
IN_A_BROWSER = ("website", "visiting", "working", "opening", "redraw")

for name in sys.argv[1:] or IN_PYTHON + IN_A_BROWSER:
    print(f"\n## {name}", flush=True)
    subprocess.run([sys.executable, "-m", f"benchmarks.{name}"], check=True)
