"""The properties on which the proof of hardness rests, checked for an assembly."""

import math

from ..._scene.board import row_name, subscripted
from ..._scene.marks import figures
from .assembly import Assembly, Check, Node, misplaced


def _rows(assembly: Assembly) -> Check:
    claim = "A variable's rows weigh the same"
    if not assembly.variables:
        return Check(None, claim, "")
    for i in assembly.variables:
        one, other = map(assembly.weight, assembly.meant[f"x{i}"])
        if not math.isclose(one, other):
            weights = f"{row_name(i)} weighs {figures(one)}, and {row_name(-i)} weighs {figures(other)}"
            return Check(False, claim, weights)
    return Check(True, claim, "so the planner may build either")


def _detours(assembly: Assembly) -> Check:
    claim = "A true literal cuts its detour"
    wrong = misplaced(assembly.work, assembly.clauses)
    if wrong:
        return Check(False, claim, subscripted(f"{row_name(wrong[0])} is not in C{len(assembly.work.detours)}"))
    if not _has_a_detour(assembly):
        return Check(None, claim, "")
    return Check(True, claim, "it crosses the clause's own literals")


def _has_a_detour(assembly: Assembly) -> bool:
    return any(len(detour) == 3 for detour in assembly.work.detours)


def _less(claim: str, template: str, low: float, high: float) -> Check:
    """A strict inequality, with its numbers in the template."""
    holds = low < high - 1e-9
    return Check(holds, claim, template.format(f"{figures(low)} {'<' if holds else '≥'} {figures(high)}"))


def checks(assembly: Assembly, stray: tuple[str, list[Node]] | None) -> list[Check]:
    """In the order in which the pieces bring them up."""
    a, eps, price = assembly.numbers
    paths = Check(True if assembly.variables else None, "No stray paths", "only the paths that were meant")
    if stray:
        name, path = stray
        paths = Check(False, paths.claim, f"{subscripted(name)} has one, of weight {figures(assembly.weight(path))}")
    contests = [
        _less("The planner wants the clause edge", "weights: a + ε = {} = 6√ℓ", a + eps, 6 * math.sqrt(price)),
        _less("Drivers want an open detour", "times: 3√ℓ = {} = a + ε/2", 3 * math.sqrt(price), a + eps / 2),
    ]
    if not _has_a_detour(assembly):
        contests = [check._replace(holds=None) for check in contests]
    return [_rows(assembly), paths, _detours(assembly), *contests]
