"""Families of problems, for homework and for practice. A seed chooses the numbers of a variant.

Sheets that were handed out must come out the same again. So a family's use of the dice, plain or wide, never changes:
for other numbers, add another family. tests/stored/ has a key of each kind to hold this to.
"""

from collections.abc import Callable
from typing import NamedTuple

from ..._engine import InputError, excerpt
from . import design, hardness, routing
from .problem import Dice, Problem


class Family(NamedTuple):
    chapter: int
    title: str
    make: Callable[[Dice], Problem | None]


FAMILIES = {
    "equilibrium": Family(1, "An equilibrium by hand", routing.equilibrium),
    "braess": Family(1, "A new shortcut", routing.braess),
    "design-cost": Family(2, "The cost of a design", design.design_cost),
    "best-load": Family(3, "The best load", design.best_load),
    "relaxation": Family(3, "The relaxation", design.relaxation),
    "single-sink": Family(3, "One sink", design.single_sink),
    "anarchy": Family(4, "The price of anarchy", routing.anarchy),
    "mu": Family(4, "The μ of a latency", routing.mu),
    "bring-to-equilibrium": Family(5, "BringToEquilibrium", design.bring_to_equilibrium),
    "scale-uniformly": Family(6, "ScaleUniformly", design.scale_uniformly),
    "best-of-two": Family(7, "Which one the rule picks", design.best_of_two),
    "gadget": Family(8, "A gadget's threshold", hardness.gadget),
    "lean-gadget": Family(9, "What violated clauses cost", hardness.lean_gadget),
    "budget": Family(10, "Two roads and one budget", design.budget),
    "widening": Family(15, "Widening a road", design.widening),
    "toll": Family(16, "Marginal tolls", routing.toll),
}


def family_of(name: object) -> Family:
    if not isinstance(name, str) or name not in FAMILIES:
        raise InputError(f"There is no family of problems {excerpt(name)}. Choose from {', '.join(FAMILIES)}.")
    return FAMILIES[name]


def variant(name: str, seed: str, is_wide: bool = False) -> Problem:
    """Throw the dice until they give a problem that can be worked on paper."""
    family = family_of(name)
    dice = Dice(seed, is_wide)
    while True:
        problem = family.make(dice)
        if problem and (not is_wide or all(question.answer < 1000 for question in problem.questions)):
            return problem
