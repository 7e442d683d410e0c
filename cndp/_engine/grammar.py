"""The one grammar of typed formulas: latencies, answers and the studio's amounts. Text is never run as Python.

`parse` gives a formula's syntax, and its callers give that a meaning. The website's reading.js is a copy for answers.

>>> parse(plain("2x² − 1/3"), ["x"])
('+', ('*', '2', ('unwritten', ('^', 'x', ('()', '2')))), ('-', ('*', '1', ('/', '3'))))
"""

import functools
import re
import tomllib
import unicodedata
from collections.abc import Callable, Iterable
from pathlib import Path
from typing import Any

from .errors import InputError

# A word, or (operator, operand, ...). A term that is subtracted is ("-", term), and a divisor is ("/", factor).
Syntax = Any

MAX_LENGTH = 1000
MAX_NESTING = 20
NUMBER = r"(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:e[-+]?[0-9]+)?"
SMOOTH = ("exp", "log", "sinh", "cosh", "tanh", "asinh", "atan", "sin", "cos", "tan")
SPECIAL = ("max", "min", "abs", "sign", "heaviside", "erf", "asin", "acosh", "atanh", "lambertw")
FUNCTIONS = ("sqrt", "cbrt", *SMOOTH, *SPECIAL)
COMPARISONS = ("<=", ">=", "<", ">")
TAKES_COMMAS = re.compile("pow|max|min|heaviside|piecewise", re.IGNORECASE)
COMMA = "it has a comma; write decimals with a point, as in 0.15, and nothing between thousands"
SPELLINGS = tomllib.loads(Path(__file__).with_name("spellings.toml").read_text(encoding="utf-8"))
_COMMON = (*FUNCTIONS, "frac", "root", "pow", "e", "pi", *"+-*/^(),√∛")
_ENDS = ("", ")", ",", "&", "|", *COMPARISONS)  # of a sum


def plain(text: str) -> str:
    """The text with all the ways of writing a sign or a name made one."""
    if len(text) > MAX_LENGTH:
        raise InputError(f"it is longer than {MAX_LENGTH} characters")
    for pattern, replacement in SPELLINGS["before"]:
        text = re.sub(pattern, replacement, text)
    text = unicodedata.normalize("NFKC", text).lower()
    for pattern, replacement in SPELLINGS["after"]:
        text = re.sub(pattern, replacement, text)
    return text


def is_number(word: str) -> bool:
    return word.removeprefix(".")[:1].isdigit()


def operands_in(syntax: Syntax) -> list[Syntax]:
    """What stands between the commas of a bracket. Anything else is one operand."""
    return list(syntax[1:]) if syntax[0] == "()" else [syntax]


def _joined(sign: str, parts: list[Syntax]) -> Syntax:
    return (sign, *parts) if len(parts) > 1 else parts[0]


class _Parser:
    """Recursive descent: a sum of products of signed powers of atoms. A condition joins comparisons of sums."""

    def __init__(self, words: list[str]) -> None:
        self.words = ["", *reversed(words)]  # a stack, in which "" stands for the end
        self.depth = 0

    @property
    def next(self) -> str:
        return self.words[-1]

    def accept(self, *wanted: str) -> str:
        """Pass the next word if it is one of these, and return it."""
        return self.words.pop() if self.words[-1] in wanted else ""

    def nested(self, part: Callable[[], Syntax]) -> Syntax:
        self.depth += 1
        if self.depth > MAX_NESTING:
            raise InputError(f"it is nested more than {MAX_NESTING} deep")
        syntax = part()
        self.depth -= 1
        return syntax

    def several(self, sign: str, part: Callable[[], Syntax]) -> list[Syntax]:
        parts = [part()]
        while self.accept(sign):
            parts.append(part())
        return parts

    def formula(self) -> Syntax:
        return _joined("|", self.several("|", lambda: _joined("&", self.several("&", self.comparison))))

    def comparison(self) -> Syntax:
        left = self.sum()
        sign = self.accept(*COMPARISONS)
        return (sign, left, self.sum()) if sign else left

    def sum(self) -> Syntax:
        terms = [self.product()]
        while self.next in ("+", "-"):
            is_added = self.words.pop() == "+"
            terms.append(self.product() if is_added else ("-", self.product()))
        return _joined("+", terms)

    def product(self) -> Syntax:
        factors = [self.power()]
        while self.next not in ("+", "-", *_ENDS):
            if is_number(self.next):  # 2x is a product, and 1 1/3 is not
                raise InputError(f"a sign such as * or ^ is missing before '{self.next}'")
            sign = self.accept("*", "/") or "unwritten"
            factors.append(self.power() if sign == "*" else (sign, self.power()))
        return _joined("*", factors)

    def power(self) -> Syntax:
        """An atom, perhaps with signs before it and an exponent after it."""
        if self.accept("-"):
            return ("-", self.nested(self.power))
        if self.accept("+"):
            return self.nested(self.power)
        base = self.atom()
        if self.accept("%"):
            base = ("()", ("*", base, ("/", "100")))
        return ("^", base, self.nested(self.power)) if self.accept("^") else base

    def atom(self) -> Syntax:
        """A number, a name, a bracket, or a function with its argument."""
        if self.next in ("+", "-", "*", "/", "^", "%", *_ENDS):
            raise InputError(f"something is missing before '{self.next}'" if self.next else "it ends too early")
        word = self.words.pop()
        if word == "(":
            inside = self.several(",", lambda: self.nested(self.formula))
            if not self.accept(")"):
                raise InputError("a closing bracket is missing")
            return ("()", *inside)
        if word in ("√", "∛"):
            return ("sqrt" if word == "√" else "cbrt", self.nested(self.power))
        if word == "frac":
            return ("()", ("*", self.argument(), ("/", self.argument())))
        if word == "root":
            exponent = ("()", ("*", "1", ("/", self.argument())))
            return ("()", ("^", self.argument(), exponent))
        if word == "pow":
            operands = operands_in(self.argument())
            if len(operands) != 2:
                raise InputError("pow needs a base and an exponent with one comma between them, as in pow(2, 3)")
            return ("()", ("^", ("()", operands[0]), ("()", operands[1])))
        return (word, self.argument()) if word in (*FUNCTIONS, "piecewise") else word

    def argument(self) -> Syntax:
        return self.atom() if self.next == "(" else self.nested(self.atom)


@functools.lru_cache(maxsize=64)
def _word_pattern(known: frozenset[str]) -> re.Pattern[str]:
    names = sorted((word for word in known if word[0].isalpha()), key=len, reverse=True)
    return re.compile("|".join([NUMBER, *names, "[<>]=", r"\S"]))


def parse(text: str, own: Iterable[str], advice: str = "") -> Syntax:
    """The syntax of `plain` text, which may also have the caller's `own` names and signs. Any other gets the advice."""
    known = frozenset([*_COMMON, *own])
    found = list(_word_pattern(known).finditer(text))
    for word in found:
        if word[0] not in known and not re.fullmatch(NUMBER, word[0]):
            names = (name[0] for name in re.finditer("[a-z]+", text) if name.start() <= word.start() < name.end())
            raise InputError(f"'{next(names, word[0])}' is not known here{advice}")
    parser = _Parser([word[0] for word in found])
    syntax = parser.formula()
    if parser.next in COMPARISONS:
        raise InputError("it has two comparisons in a row; join them with &")
    if parser.next:
        raise InputError(COMMA if parser.next == "," else "an opening bracket is missing")
    return syntax
