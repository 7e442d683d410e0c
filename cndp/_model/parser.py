"""Read a latency as people type it. The text is parsed, and never evaluated as Python."""

import re
import unicodedata
from fractions import Fraction

import sympy

from .errors import InputError, quote
from .tree import FUNCTIONS, Tree, node

MAX_LENGTH = 1000
MAX_NESTING = 20

_ROOTS = {"sqrt": Fraction(1, 2), "√": Fraction(1, 2), "cbrt": Fraction(1, 3), "∛": Fraction(1, 3)}
_ALIASES = {"ln": "log", "arctan": "atan"}
_CONSTANTS = {"x": "x", "e": ("exp", Fraction(1)), "pi": ("sympy", sympy.pi)}
_NAMES = "|".join(sorted([*FUNCTIONS, *_ROOTS, *_ALIASES, *_CONSTANTS], key=len, reverse=True))
_NUMBER = r"(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:e[-+]?[0-9]+)?"
_TOKEN = re.compile(rf"{_NUMBER}|{_NAMES}|[-+*/^()]")
_SIGNS = str.maketrans("−–·⋅×∗÷⁄[]{}", "--****//()()")
_MINUS_ONE = Fraction(-1)


def _tokens(text: str) -> list[str]:
    text = re.sub("[⁰¹²³⁴⁵⁶⁷⁸⁹⁻]+", r"^(\g<0>)", text)
    if re.search(r"[0-9]\s*[¼-¾⅐-⅞]", text):
        raise InputError("it has a mixed number; write 3/2 or 1.5 for 1½")
    text = re.sub("[¼-¾⅐-⅞]", r"(\g<0>)", text)
    text = unicodedata.normalize("NFKC", text).lower().translate(_SIGNS).replace("**", "^").replace("π", "pi")
    text = re.sub(r"^\s*[a-z](_?[a-z0-9])?\s*(\(\s*(x|v\s*/\s*z)\s*\))?\s*:?=", "", text)  # S(x) =
    text = re.sub(r"(^|[-+*(]|(?<![/^√∛\s]))(\s*[0-9.]*\s*)v\s*/\s*z(?!\s*\^)", r"\1\2x", text)
    if "," in text:
        raise InputError("it has a comma; write decimals with a point, as in 0.15x, and nothing between thousands")
    if unknown := _TOKEN.sub(" ", text).split():
        word = next((word for word in re.findall(r"[^\W\d]+", text) if unknown[0] in word), unknown[0])
        raise InputError(f"{quote(word)} is not known; use x, numbers, + - * / ^ ( ), sqrt, {', '.join(FUNCTIONS)}")
    return _TOKEN.findall(text)


class _Parser:
    """Recursive descent: a sum of products of signed powers of atoms."""

    def __init__(self, tokens: list[str]) -> None:
        self.tokens = ["", *reversed(tokens)]
        self.depth = 0

    @property
    def next(self) -> str:
        return self.tokens[-1]

    def accept(self, token: str) -> bool:
        return self.next == token and bool(self.tokens.pop())

    def sum(self) -> Tree:
        terms = [self.product()]
        while self.accept("+") or self.next == "-":
            terms.append(self.product())
        return node("+", *terms)

    def product(self) -> Tree:
        factors, divided = [], False
        while True:
            # After e^2, √2 or x/2, an unwritten product may or may not belong under the sign.
            ahead = self.tokens[-4:][::-1] + [""] * 3
            two_ways = (ahead[1] == "^" and ahead[0] != "x" and ahead[2] != "(") or (
                ahead[0] in "√∛" and ahead[1] not in ("(", "x")
            )
            factor = self.power()
            factors.append(node("^", factor, _MINUS_ONE) if divided else factor)
            two_ways |= divided and not all(isinstance(each, Fraction) for each in factors)
            divided = self.accept("/")
            if divided or self.accept("*"):
                continue
            if self.next in ("", "+", "-", ")"):
                return node("*", *factors)
            if re.fullmatch(_NUMBER, self.next):
                raise InputError(f"a sign such as * or ^ is missing before {quote(self.next)}")
            if two_ways:
                raise InputError(f"the product before {self.next!r} can be read in two ways; add brackets or a *")

    def power(self) -> Tree:
        self.deeper(1)
        if self.accept("-"):
            tree = node("*", _MINUS_ONE, self.power())
        elif self.accept("+"):
            tree = self.power()
        else:
            tree = self.atom()
            if self.accept("^"):
                tree = node("^", tree, self.power())
        self.deeper(-1)
        return tree

    def deeper(self, levels: int) -> None:
        self.depth += levels
        if self.depth > MAX_NESTING + 1:
            raise InputError(f"it is nested more than {MAX_NESTING} deep")

    def atom(self) -> Tree:
        if self.next in ("", "+", "-", "*", "/", "^", ")"):
            raise InputError(f"a number or x is missing {f'before {self.next!r}' if self.next else 'at the end'}")
        token = self.tokens.pop()
        if token == "(":
            tree = self.sum()
            if not self.accept(")"):
                raise InputError("a closing bracket is missing")
            return tree
        if token in _CONSTANTS:
            return _CONSTANTS[token]
        if re.fullmatch(_NUMBER, token):
            if abs(int(token.partition("e")[2] or 0)) > 200 or float(token) > 1e200:
                raise InputError(f"the number {quote(token)} is too large or too small to compute with")
            return Fraction(token)
        if token in "√∛":
            return node("^", self.power(), _ROOTS[token])
        if self.next != "(":
            raise InputError(f"{token} needs brackets, as in {token}(x)")
        inner = self.atom()
        return node("^", inner, _ROOTS[token]) if token in _ROOTS else node(_ALIASES.get(token, token), inner)


def parse(text: str) -> Tree:
    if len(text) > MAX_LENGTH:
        raise InputError(f"it is longer than {MAX_LENGTH} characters")
    parser = _Parser(_tokens(text))
    tree = parser.sum()
    if parser.next:
        raise InputError("an opening bracket is missing")
    return tree
