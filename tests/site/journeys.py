"""Three things that a visitor does with Python, in any browser.

A visitor has `visit(page)`, `click(selector, right, down)`, `choose(selector, text)`, `type(text)`, `replace(selector,
text)` and `expect(selector, text)`.
"""

import jupytext

from tests.browsing import ROOT

STUDIO = ".cndp-explorer"


def draw_braess_from_nothing(visitor):
    def join(one, other, drawing):
        visitor.click(f'[aria-label="Node {one}"]')
        visitor.click(f'[aria-label="Node {other}"]')
        visitor.expect(f'svg[aria-label*="{drawing}"]', "")

    visitor.visit("studio")
    visitor.choose(f"{STUDIO} select", "nothing")
    visitor.expect(".cndp-sentence", "The ground is empty")
    for name, right, down in [("A", -130, 0), ("B", 0, -90), ("C", 0, 90), ("D", 130, 0)]:
        visitor.click('[aria-label="The ground"]', right, down)
        visitor.expect(f'[aria-label="Node {name}"]', name)
    roads = ["ABx", "CDx", "AC1", "BD1", "BC0"]  # none starts where the last has ended, which could be a double click
    for count, (tail, head, latency) in enumerate(roads, 1):
        join(tail, head, f"{count} road")
        visitor.type(latency)
        visitor.expect(".cndp-field:focus-within", "Latency")
        visitor.type("\t0\n")
        visitor.expect(f'[aria-label="Road {tail} → {head}"][aria-description$="price 0"]', "")
    visitor.click(f"{STUDIO} label:last-child > [type=radio]")
    join("A", "D", "1 trip")
    # By hand: with the shortcut everybody takes 2, and without it 3/2.
    visitor.expect(".cndp-sentence", "Your design costs 2,")
    visitor.expect('[aria-label*="by 10%: won"]', "B → C: +33.3%")


def type_a_latency(visitor):
    visitor.visit("04-the-number-mu")
    visitor.replace(".cndp-text input", "2 + x^3")
    visitor.type("\n")
    visitor.expect(".cndp-formulas", f"{3 * 4 ** (-4 / 3):.4f}")  # Δ(1 + Δ)^(−1 − 1/Δ)


def solve_a_programming_exercise(visitor):
    cells = jupytext.read(ROOT / "notebooks/06-scale-uniformly.md").cells
    [solution] = [cell.source for cell in cells if "def our_scaling" in cell.source]
    solution = solution.replace("assert check", "check")
    cell = ".cell:has(textarea[aria-label^='Your answer'])"
    visitor.visit("06-scale-uniformly")
    visitor.replace(f"{cell} textarea", solution.replace("scale = mu +", "scale ="))
    visitor.click(f"{cell} .cndp-cell > button:last-of-type")
    visitor.expect(f"{cell} .cndp-result", "It fails on the very first. The capacity of A → B should be")
    visitor.expect(f"{cell} .cndp-result svg", "price")
    visitor.replace(f"{cell} textarea", solution)
    visitor.click(f"{cell} .cndp-cell > button:last-of-type")
    visitor.expect(f"{cell} .cndp-result", "Right, on all 14 networks.")


JOURNEYS = [draw_braess_from_nothing, type_a_latency, solve_a_programming_exercise]
