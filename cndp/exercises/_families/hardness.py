"""Problems on the gadgets. Each function gives None if the dice have fallen badly."""

from ... import gadgets
from .problem import Dice, Problem, Question
from .roads import listed

_OR = "\N{NO-BREAK SPACE}∨\N{NO-BREAK SPACE}"


def _literal(literal: int) -> str:
    return f"{'¬' if literal < 0 else ''}x{'₁₂₃₄'[abs(literal) - 1]}"


def gadget(dice: Dice) -> Problem | None:
    variables = range(1, dice.whole(3, 4) + 1)
    clauses = []
    for _ in range(dice.whole(2, 4)):
        left_out = dice.choose(variables) if len(variables) > 3 else 0
        clauses.append([dice.choose([i, -i]) for i in variables if i != left_out])
    eps = dice.whole(1, 12) / 100
    true = [dice.choose([i, -i]) for i in variables]
    violated = [k for k, clause in enumerate(clauses, 1) if not set(clause) & set(true)]
    occurring = {abs(literal) for clause in clauses for literal in clause}
    if len(violated) != 1 or len(occurring) < len(variables) or len(set(map(tuple, clauses))) < len(clauses):
        return None
    kappa = len(clauses)
    nu = len(variables)
    threshold = 2 * kappa * nu + (4 + eps) * kappa
    formula = listed([f"({_OR.join(map(_literal, clause))})" for clause in clauses])
    return Problem(
        f"This is the gadget of the clauses {formula}, in this order. Each literal edge has the latency x and the "
        f"price 1. Each clause edge has the latency 4 + x and the price ε²/4, with ε = {eps}. Every demand is 1.",
        [
            Question("What is the gadget's threshold C*?", threshold),
            Question(
                f"Make {listed([_literal(each) for each in true])} true. Build the rows of the false literals and the "
                "clause edges, all at their best loads. Which clause's drivers leave their clause edge? "
                "Give its number.",
                violated[0],
                is_a_choice=True,
            ),
        ],
        [
            f"The threshold is the relaxation's cost. A literal edge weighs 2, and a row has one for each of the "
            f"{kappa} clauses. Each of the {nu} variables needs one row. Each clause takes its clause edge, which "
            f"weighs 4 + ε, while its detour weighs 6. So C* = {nu}·{kappa}·2 + {kappa}·{4 + eps:g} = {threshold:g}.",
            f"A detour takes 3, and a clause edge more than 4. But a detour is open only if all three of its rows are "
            f"built, that is, if all three literals are false. That is so in clause {violated[0]} alone.",
        ],
        gadgets.sat(clauses, eps),
    )


def lean_gadget(dice: Dice) -> Problem | None:
    nu = 3 * dice.whole(2, 12)
    kappa = 4 * nu // 3
    violated = dice.whole(1, nu // 3)
    eps = dice.whole(1, 12) / 100
    threshold = 4 * nu + (4 + eps) * kappa
    time = 4 + eps / 2
    each = time + 9 / time - 6
    return Problem(
        f"A formula has {nu} variables, and each literal occurs in exactly two clauses. Take Chapter 9's lean "
        f"gadget, with one-way roads and ε = {eps}. Its literal edges have the latency x and the price 1, and its "
        f"clause edges the latency 4 + x and the price ε²/4. An assignment violates {violated} of the clauses. Build "
        "the rows of the false literals and all clause edges, at their best loads. In each violated clause, narrow the "
        "three literal edges alike, until the detour takes as long as the clause edge, which stays as it is.",
        [
            Question("What is the gadget's threshold C*?", threshold),
            Question("By how much does this design cost more than C*?", violated * each),
        ],
        [
            f"The {2 * nu} literals occur twice each, and a clause has three. So there are {kappa} clauses. A row has "
            f"two literal edges and weighs 4, and a clause edge weighs 4 + ε. "
            f"So C* = {nu}·4 + {kappa}·{4 + eps:g} = {threshold:g}.",
            f"A clause edge takes 4 + ε/2 = {time:g}. So each narrowed edge gets the load x = {time:g}/3, and costs "
            f"x + 1/x in the place of 2. For the three edges of a clause, that is {time:g} + 9/{time:g} − 6 ≈ "
            f"{each:.5g} more. In all it is {violated}·{each:.5g} ≈ {violated * each:.4g}.",
        ],
    )
