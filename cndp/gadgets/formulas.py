"""Formulas in conjunctive normal form: typed, checked, written and generated."""

import itertools
import numbers
import random
import re
import unicodedata
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from .._engine import InputError, excerpt, whole_number

Clauses = tuple[tuple[int, ...], ...]
MAX_LENGTH = 20_000
MAX_EDGES = 200_000
MAX_WORK = 200_000_000  # edges times commodities, with which the time to find all shortest paths grows

_TOKEN = re.compile(
    r"(?P<literal>(?P<negations>(?:(?:[-−–~¬!]|not)\s*){0,9})(?:x_?)?(?P<variable>[0-9]{1,9})(?![0-9]))"
    r"|(?P<join>\|\|?|∨|or|v|\+|\\/)|(?P<end>&&?|∧|and|/\\|[;\n()\[\]{}])|[\s,]|(?P<other>[^\W\d]+|.)"
)


def parse(text: str) -> list[list[int]]:
    """Read a typed formula.

    A bracket, an "and", a semicolon, a new line or a 0 ends a clause. See Chapter 8.

    Parameters
    ----------
    text
        Such as ``(x1 | ~x2 | x3) & …``, ``x1 ∨ ¬x2 ∨ x3`` or ``1 -2 3``.

    Returns
    -------
    list
        The clauses, each a list of signed integers.

    Examples
    --------
    >>> from cndp import gadgets
    >>> gadgets.parse("(x1 | ~x2 | x3) & (¬x1 ∨ x2 ∨ x4); 2 -3 4 0")
    [[1, -2, 3], [-1, 2, 4], [2, -3, 4]]
    """
    if not isinstance(text, str) or len(text) > MAX_LENGTH:
        raise InputError(f"A typed formula is text of at most {MAX_LENGTH} characters. Use read_dimacs for a file.")
    clauses: list[list[int]] = [[]]
    dangling = False  # whether an "or" still waits for its second literal
    for token in _TOKEN.finditer(unicodedata.normalize("NFKC", text).lower()):
        where = f"Clause {len(clauses)}"
        ends_the_clause = token["end"] or token[0] == "0"
        if token["other"]:
            raise InputError(f"{where}: {excerpt(token[0])} is not understood there. Write as in (x1 | ~x2 | x3) & ….")
        if (token["join"] and (dangling or not clauses[-1])) or (ends_the_clause and dangling):
            raise InputError(f"{where}: An 'or' must stand between two literals. Join clauses with 'and'.")
        if ends_the_clause and clauses[-1]:
            clauses.append([])
        elif token["literal"] and not ends_the_clause:
            if not int(token["variable"]):
                raise InputError(f"{where}: Variables are numbered from 1, so there is no {excerpt(token[0])}.")
            negations = len(re.findall(r"not|\S", token["negations"]))
            sign = -1 if negations % 2 else 1
            clauses[-1].append(sign * int(token["variable"]))
        dangling = bool(token["join"]) or (dangling and not token["literal"])
    if dangling:
        raise InputError(f"Clause {len(clauses)}: A literal is missing after the last 'or'.")
    if not clauses[0]:
        raise InputError("The formula has no clause. Type one, such as x1 | ~x2 | x3.")
    return [clause for clause in clauses if clause]


def literal_name(literal: int) -> str:
    return f"x{literal}" if literal > 0 else f"¬x{-literal}"


def variables_of(clauses: Iterable[Sequence[int]]) -> list[int]:
    return sorted({abs(literal) for clause in clauses for literal in clause})


def literals_of(variables: Iterable[int]) -> list[int]:
    """Each variable, followed by its negation."""
    return [sign * variable for variable in variables for sign in (1, -1)]


def true_literals(variables: Sequence[int], assignment: Mapping[int, bool]) -> set[int]:
    """The literals that a reader's assignment makes true."""
    for i in variables:
        if not isinstance(assignment, Mapping) or assignment.get(i) not in (True, False):
            raise InputError(f"The assignment must map variable {i} to True or False, as in {{{i}: True, …}}.")
    return {i if assignment[i] else -i for i in variables}


def written(clauses: Iterable[Sequence[int]]) -> str:
    """The formula as a reader would write it, with ∧, ∨ and ¬."""
    return " ∧ ".join(f"({' ∨ '.join(map(literal_name, clause))})" for clause in clauses)


def _rows(clauses: Any, may_be_empty: bool = False) -> Clauses:
    """The clauses, of any length."""
    if isinstance(clauses, str):
        clauses = parse(clauses)
    try:
        rows = [tuple(clause) for clause in clauses]
    except TypeError:
        raise InputError(f"A formula is a list of clauses, such as [[1, -2, 3]], not {excerpt(clauses)}.") from None
    if not rows and not may_be_empty:
        raise InputError("The formula has no clause. Give at least one, such as [[1, -2, 3]].")
    for k, clause in enumerate(rows, 1):
        for literal in clause:
            if not isinstance(literal, numbers.Integral) or isinstance(literal, bool) or not literal:
                raise InputError(f"Clause {k}, {excerpt(list(clause))}: {excerpt(literal)} is no signed variable.")
    return tuple(tuple(map(int, clause)) for clause in rows)


def of_any_length(clauses: Any) -> Clauses:
    """The clauses, each with at least one literal and with none twice."""
    rows = _rows(clauses)
    if () in rows:
        raise InputError(f"Clause {rows.index(()) + 1} is empty, so nothing satisfies it. Give it a literal.")
    return tuple(tuple(dict.fromkeys(clause)) for clause in rows)


def checked(clauses: Any) -> Clauses:
    """The clauses, each of three distinct variables."""
    rows = _rows(clauses)
    for k, clause in enumerate(rows, 1):
        if len(clause) != 3 or len(set(map(abs, clause))) != 3:
            raise InputError(
                f"Clause {k}, {excerpt(list(clause))}, must have exactly three distinct variables. "
                "gadgets.three_cnf turns any formula into one whose clauses do."
            )
    return rows


def three_cnf(clauses: Any) -> list[list[int]]:
    """A formula that `sat` accepts, and that is satisfiable exactly when the given one is.

    Repeated literals and clauses that are always true are dropped. The given variables keep their numbers, and new ones
    follow. An assignment that satisfies the result satisfies the given formula. See Chapter 8.

    Parameters
    ----------
    clauses
        Lists of signed integers, of any length, or text as `parse` takes it.

    Returns
    -------
    list
        The clauses, each of three distinct variables.

    Examples
    --------
    >>> from cndp import gadgets
    >>> gadgets.three_cnf([[1, -2, 1], [2, -2], [1, 2, 3, 4]])
    [[1, -2, 5], [1, -2, -5], [1, 2, 6], [-6, 3, 4]]
    """
    rows = _rows(clauses, may_be_empty=True)
    fresh = itertools.count(1 + max((abs(literal) for clause in rows for literal in clause), default=0))
    result = []
    for row in rows:
        clause = list(dict.fromkeys(row))
        if len(set(map(abs, clause))) < len(clause):  # it has a literal and its negation
            continue
        while len(clause) > 3:  # the new variable says: one of the later literals is true
            link = next(fresh)
            result.append([*clause[:2], link])
            clause = [-link, *clause[2:]]
        # Whatever values the padding takes, one copy of the clause gets no help from it.
        padding = [(variable, -variable) for variable in itertools.islice(fresh, 3 - len(clause))]
        result += [[*clause, *signs] for signs in itertools.product(*padding)]
    return result or [list(itertools.islice(fresh, 3))]


def check_size(edges: int, commodities: int) -> None:
    """Refuse a gadget before it is built."""
    if edges > MAX_EDGES or edges * commodities > MAX_WORK:
        raise InputError(
            f"This gadget would have {edges:,} edges and {commodities:,} commodities. The limits are {MAX_EDGES:,} "
            f"edges, and {MAX_WORK:,} for the product of the two. Take a smaller formula."
        )


def check_balanced(clauses: Clauses) -> None:
    """Refuse a formula unless each literal occurs exactly twice."""
    count = Counter(literal for clause in clauses for literal in clause)
    for literal in literals_of(variables_of(clauses)):
        if count[literal] != 2:
            times = "once" if count[literal] == 1 else f"{count[literal]} times"
            raise InputError(
                f"The literal {literal} ({literal_name(literal)}) occurs {times}. "
                "This gadget needs each literal exactly twice."
            )


def balanced_formula(variables: int, seed: int = 0) -> list[list[int]]:
    """A random formula in which each literal occurs exactly twice, as `max_sat` needs.

    See Chapter 9.

    Parameters
    ----------
    variables
        Their number, which is a multiple of 3.
    seed
        The same seed gives the same formula.

    Returns
    -------
    list
        The clauses, each a list of signed integers.

    Examples
    --------
    >>> from cndp import gadgets
    >>> len(gadgets.balanced_formula(6))  # 24 literals, in threes
    8
    """
    variables = whole_number(variables, "The number of variables", least=0, most=30_000)
    if variables < 3 or variables % 3:
        raise InputError(f"{excerpt(variables)} variables cannot fill clauses of three. Choose 3, 6, 9, ….")
    rng = random.Random(seed)
    literals = [sign * variable for variable in range(1, variables + 1) for sign in (1, 1, -1, -1)]
    while True:  # about one shuffle in twenty has no variable twice in a clause, at any size
        rng.shuffle(literals)
        clauses = [sorted(literals[i : i + 3], key=abs) for i in range(0, len(literals), 3)]
        if all(len(set(map(abs, clause))) == 3 for clause in clauses):
            return clauses
