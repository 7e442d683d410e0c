"""The DIMACS format for formulas in conjunctive normal form."""

import re

from .._engine import InputError
from .files import File, read_lines


def read_dimacs(path: File) -> list[list[int]]:
    """Read a formula from a DIMACS CNF file.

    A line ``%`` ends the formula, as in SATLIB. See Chapter 8.

    Parameters
    ----------
    path
        The file.

    Returns
    -------
    list
        The clauses, each a list of signed integers.

    Examples
    --------
    >>> import cndp
    >>> with open("formula.cnf", "w") as file:
    ...     print("p cnf 3 2", file=file)
    ...     print("1 -2 3 0  -1 2 0", file=file)
    >>> cndp.read_dimacs("formula.cnf")
    [[1, -2, 3], [-1, 2]]
    """
    lines = [line for line in read_lines(path, comment="^[cC].*") if line.text[0] not in "cC"]
    if not lines:
        raise InputError(f"{path}: The file has only comments.")
    header = re.fullmatch(r"p\s+cnf\s+([0-9]{1,18})\s+([0-9]{1,18})", lines[0].text, re.IGNORECASE)
    if not header:
        raise lines[0].fault("The formula must start with a line 'p cnf VARIABLES CLAUSES'.")
    variables = int(header[1])
    stated = int(header[2])
    clauses: list[list[int]] = [[]]
    line = lines[0]
    for line in lines[1:]:
        if line.text.startswith("%"):
            break
        for word in line.text.split():
            literal = line.whole(word, "literal")
            if abs(literal) > variables:
                raise line.fault(f"The variable {abs(literal)} is beyond the {variables} that the header states.")
            if literal:
                clauses[-1].append(literal)
            elif clauses[-1]:
                clauses.append([])
            else:
                raise line.fault("This 0 ends a clause that has no literal. Remove it.")
    if clauses.pop():
        raise line.fault("The last clause has no closing 0. The file may be cut short.")
    if len(clauses) != stated:
        cause = "It may be cut short." if len(clauses) < stated else "Correct the header."
        raise line.fault(f"The file has {len(clauses)} clauses, but its header states {stated}. {cause}")
    return clauses
