"""A typed latency as a tree. Nobody checks how it was read, so whatever can be read in two ways is refused."""

import re
from fractions import Fraction
from typing import Any

from .. import grammar
from ..errors import InputError, excerpt
from ..grammar import COMMA, COMPARISONS, Syntax, operands_in
from ..lazy import sympy
from .tree import Tree, from_sympy, node, to_sympy

MAX_CASES = 6  # that sympy has to combine, which takes it exponential time
_OWN_WORDS = ("x", "piecewise", "true", "oo", "&", "|", *COMPARISONS)
_ADVICE = f"; use x, numbers, + - * / ^ ( ), pow, sqrt, max, min, {', '.join(grammar.SMOOTH)}"
_ROOTS = {"sqrt": Fraction(1, 2), "cbrt": Fraction(1, 3)}
_SYMPY_NAMES = {name.lower(): name for name in ("Max", "Min", "Abs", "Heaviside", "LambertW")}
_RELATIONS = {"<=": "Le", ">=": "Ge", "<": "Lt", ">": "Gt", "&": "And", "|": "Or"}
_LOAD = r"v\s*/\s*(?:z|c(?![a-z]))"  # flow over capacity, as the book and as traffic planners write it
_IN_PIECES = "as in Piecewise((x, x < 1), (2x - 1, True))"
# A letter stands alone, or before x or e. So a misspelt sqr(x) is no product. γ is the rectangle's width.
_LETTER = re.compile(r"(?<![a-z])(alpha|beta|delta|lambda|[a-df-wyzαβδ-ω](?:_?[0-9]+)?)(?=[xe]?(?![a-z]))")


def parse_latency(typed: str) -> Tree:
    """The tree of a latency with no letter but x and e."""
    return _tree(grammar.parse(_prepared(typed), _OWN_WORDS, _ADVICE))


def parse_with_letters(typed: str) -> Any:
    """The sympy expression of a latency in which other letters stand for positive constants. None if it has none."""
    text = re.sub(r"_\(([0-9]+)\)", r"_\1", _prepared(typed))
    letters = set(_LETTER.findall(text))
    if not letters:
        return None
    if re.search("|".join(["piecewise", *grammar.SPECIAL]), text):
        raise InputError(f"letters go only with powers, roots and {', '.join(grammar.SMOOTH)}")
    expression = to_sympy(_tree(grammar.parse(text, [*_OWN_WORDS, *letters], _ADVICE)))
    alone = re.findall(r"(?<![A-Za-z])(?:Delta|[^\W\d_](?=[xe]?(?![A-Za-z])))", typed.rpartition("=")[2])
    for capital in {each for each in alone if each.lower() in letters and each != each.lower()}:
        if capital.lower() in alone:
            raise InputError(f"it has both {capital} and {capital.lower()}; give one of them another letter")
        expression = expression.xreplace({_letter(capital.lower()): _letter(capital)})
    return expression


def _letter(name: str) -> Any:
    return sympy.Symbol(name, positive=True)


def _prepared(typed: str) -> str:
    """The text as the grammar takes it, with x for the load and no name in front."""
    text = grammar.plain(typed).replace("≤", "<=").replace("≥", ">=")
    if re.search(r"[0-9]\s*[¼-¾⅐-⅞]", typed) or re.search(r"[0-9]\s*frac\s*\([0-9]+\)\s*\([0-9]+\)", text):
        raise InputError("it has a mixed number; write 3/2 or 1.5 for 1½")
    text = re.sub(r"frac\s*\(?\s*v\s*\)?\s*(\(\s*[zc]\s*\)|[zc])", "(x)", text)
    text = re.sub(rf"^\s*[a-z](_?[a-z0-9])?\s*(\(\s*(x|\(x\)|{_LOAD})\s*\))?\s*=", "", text)  # S(x) =
    text = re.sub(rf"(^|[-+*(]|(?<![/^√∛\s]))(\s*[0-9.]*\s*){_LOAD}(?!\s*\^)", r"\1\2x", text)
    lists = set(grammar.TAKES_COMMAS.findall(text))
    if lists - {"pow"} and re.search("[0-9],[0-9]", text):
        raise InputError(f"{COMMA}, and put a space between arguments")
    return text


def _tree(syntax: Syntax) -> Tree:
    match syntax:
        case "x":
            return "x"
        case "e":
            return ("exp", Fraction(1))
        case "pi":
            return ("sympy", sympy.pi)
        case str() if grammar.is_number(syntax):
            if abs(int(syntax.partition("e")[2] or 0)) > 200 or float(syntax) > 1e200:
                raise InputError(f"the number {excerpt(syntax)} is too large or too small to compute with")
            return Fraction(syntax)
        case str() if _LETTER.fullmatch(syntax):
            return ("sympy", _letter(syntax))
        case ("()" | "unwritten", inner):
            return _tree(inner)
        case ("()", *_):
            raise InputError(COMMA)
        case ("-", inner):
            return node("*", Fraction(-1), _tree(inner))
        case ("/", inner):
            return node("^", _tree(inner), Fraction(-1))
        case ("*", *factors):
            return _product(factors)
        case ("+" | "^" as sign, *operands):
            return node(sign, *map(_tree, operands))
        case ("sqrt" | "cbrt" as root, inner):
            return node("^", _tree(inner), _ROOTS[root])
        case (name, inner):
            return _call(name, inner)
    raise InputError(f"{syntax if isinstance(syntax, str) else syntax[0]!r} belongs in a condition, {_IN_PIECES}")


def _is_open(factor: Syntax) -> bool:
    """Whether an unwritten product after it might belong under its exponent or its root, as in e^2x and √2x."""
    match factor:
        case ("^", str(base), exponent):
            return base != "x" and exponent[0] not in ("()", "sqrt")
        case ("sqrt" | "cbrt", ("^", inner, _)) | ("sqrt" | "cbrt", inner):
            return inner != "x" and inner[0] != "()"
        case ("/" | "unwritten", inner):
            return _is_open(inner)
    return False


def _product(factors: list[Syntax]) -> Tree:
    trees = list(map(_tree, factors))
    for i, factor in enumerate(factors[1:]):
        is_divided = factors[i][0] == "/" and not all(isinstance(tree, Fraction) for tree in trees[: i + 1])
        if factor[0] == "unwritten" and (is_divided or _is_open(factors[i])):
            raise InputError("like e^2x and x/2(1 + x), it can be read in two ways; add brackets or a *")
    return node("*", *trees)


def _call(name: str, argument: Syntax) -> Tree:
    if argument[0] != "()":
        raise InputError(f"{name} needs brackets, as in {name}(x)")
    if name in grammar.SMOOTH:
        return node(name, _tree(argument))
    if name == "piecewise":
        return from_sympy(_built("Piecewise", *map(_piece, operands_in(argument))))
    return from_sympy(_built(_SYMPY_NAMES.get(name, name), *map(_expression, operands_in(argument))))


def _expression(syntax: Syntax) -> Any:
    return to_sympy(_tree(syntax))


def _piece(syntax: Syntax) -> tuple[Any, Any]:
    match syntax:
        case ("()", value, condition):
            return sympy.oo if value == "oo" else _expression(value), _condition(condition)
    raise InputError(f"each piece is a value and a condition in brackets, {_IN_PIECES}")


def _condition(syntax: Syntax) -> Any:
    match syntax:
        case "true":
            return sympy.true
        case ("()", inner):
            return _condition(inner)
        case ("&" | "|" as sign, *parts):
            return getattr(sympy, _RELATIONS[sign])(*map(_condition, parts))
        case (sign, left, right) if sign in COMPARISONS:
            return _built(_RELATIONS[sign], _expression(left), _expression(right))
    raise InputError("a condition needs one of < <= > >=")


def _built(name: str, *arguments: Any) -> Any:
    """What sympy's function of this name makes of the arguments."""
    inner = [piece for each in arguments for piece in sympy.Tuple(each).atoms(sympy.Piecewise)]
    own = len(arguments) if name in ("Max", "Min") else 1
    if own + sum(len(piece.args) for piece in inner) > MAX_CASES:
        raise InputError(f"it combines more than {MAX_CASES} cases; write them out in one Piecewise")
    try:
        return getattr(sympy, name)(*arguments)
    except (TypeError, ValueError):
        raise InputError(f"{name} has the wrong number of arguments, or one that is no real number") from None
