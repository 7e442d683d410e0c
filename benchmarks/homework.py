"""The whole commands `cndp homework` and `cndp mark`, each in turn with the import of the library."""

import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from cndp.exercises._families import FAMILIES

HOMEWORK = ["-m", "cndp", "homework", "sheet.toml", "--students", "class.csv", "--out", "out"]
MARK = ["-m", "cndp", "mark", "out/key.csv", "answers.csv"]


def seconds(folder, arguments):
    start = time.perf_counter()
    subprocess.run([sys.executable, *arguments], cwd=folder, check=True, capture_output=True)
    return time.perf_counter() - start


def report(label, folder, arguments):
    turns = [(seconds(folder, arguments), seconds(folder, ["-c", "import cndp"])) for _ in range(3)]
    ours, importing = map(statistics.median, zip(*turns))
    print(f"| {label} | {ours:.1f} s | {ours / importing:.0f} |")


def write_answers(folder, authors, problems):
    titles = [f"{number + 1}{part}" for number in range(problems) for part in "ab"]
    rows = [[author, *(f"{i + 1}/{j + 3}" for j in range(len(titles)))] for i, author in enumerate(authors)]
    Path(folder, "answers.csv").write_text("\n".join(map(",".join, [["Email", *titles], *rows])))


for size, problems in ((60, 5), (60, len(FAMILIES)), (500, 5)):
    with tempfile.TemporaryDirectory() as folder:
        addresses = [f"student{i}@example.org" for i in range(size)]
        Path(folder, "class.csv").write_text("\n".join(["Email", *addresses]))
        sheet = f"title = 'A'\nsecret = 'B'\nversion = 2\nproblems = {list(FAMILIES)[:problems]}"
        Path(folder, "sheet.toml").write_text(sheet)
        report(f"`homework` | {size} | {problems}", folder, HOMEWORK)
        write_answers(folder, addresses, problems)
        report(
            f"`mark`, with both options | {size} | {problems}",
            folder,
            [*MARK, "--gradebook=up.csv", "--feedback=pages"],
        )
        if size == 500:
            write_answers(folder, [each.replace(".org", ".com") for each in addresses], problems)
            report(f"`mark`, with no name in the key | {size} | {problems}", folder, MARK)
