"""Read a typed answer. The website's reading.js has the same grammar, and is given the same SPELLINGS."""

import re
import unicodedata
from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np

from .. import InputError
from .._engine.latency.parser import FUNCTIONS, NUMBER

# Each pattern is replaced in turn. The first three come before Unicode's normal form, which makes 2 of ².
SPELLINGS = [
    (r"([⁰¹²³⁴⁵⁶⁷⁸⁹⁻]+)", r"^(\1)"),
    (r"([0-9]+)\s*([¼-¾⅐-⅞])", r"(\1+\2)"),
    (r"([¼-¾⅐-⅞])", r"(\1)"),
    (r"\\left|[\\\r]r?ight|\\[,;:! ]|\$", " "),  # within plain quotes, Python takes \r, \t and \f for spaces
    (r"\\cdot|[\\\t]t?imes|[·⋅×∗]", "*"),
    (r"\\[dt]?frac|\frac", " frac"),
    (r"frac\s*([0-9])\s*([0-9])", r"frac(\1)(\2)"),
    (r"\\sqrt\s*\[", " root["),
    (r"\\approx|[≈≃≅~]|:=", "="),
    (r"\\", " "),
    (r"\*\*", "^"),
    (r"[−–]", "-"),
    (r"[÷⁄]", "/"),
    (r"[\[{]", "("),
    (r"[\]}]", ")"),
    (r"√", " sqrt "),
    (r"∛", " cbrt "),
    (r"π", " pi "),
    (r"μ", " mu "),
    (r"λ|lambda|lam", " lambda "),
    (r"arctan", "atan"),
    (r"ln", "log"),
    (r"^\s*[a-z]+\s*=", ""),
]
_FUNCTIONS = ("sqrt", "cbrt", "abs", *FUNCTIONS)  # reading.js lists them too
_NUMPY_NAMES = {"asinh": "arcsinh", "atan": "arctan"}
_LETTERS = {"ell": "ℓ", "mu": "μ", "lambda": "λ", "pi": "π"}
_WORD = re.compile(rf"{NUMBER}|{'|'.join([*_FUNCTIONS, *_LETTERS])}|frac|root|pow|\S")


class Term(NamedTuple):
    """A value, and how it was read: with every sign, and with brackets where the order might surprise."""

    value: Any
    text: str


def _closed(term: Term) -> str:
    return term.text if re.fullmatch(r"[0-9.]+|.|\([^()]*\)", term.text) else f"({term.text})"


class _Parser:
    """Recursive descent: a sum of products of signed powers of atoms."""

    def __init__(self, text: str, at: Mapping[str, float]) -> None:
        self.words = [*_WORD.findall(text), ""]
        self.at = {"e": np.e, "pi": np.pi, **at}

    def take(self, *wanted: str) -> str:
        return self.words.pop(0) if self.words[0] in wanted else ""

    def expect(self, word: str, complaint: str) -> None:
        if not self.take(word):
            raise InputError(complaint)

    def sum(self) -> Term:
        value, text = self.product()
        while self.words[0] in ("+", "-"):
            sign = self.words.pop(0)
            term = self.product()
            value = value + term.value if sign == "+" else value - term.value
            text = f"{text} {sign} {term.text}"
        return Term(value, text)

    def product(self) -> Term:
        value, text = self.power()
        is_quotient = False
        while self.words[0] not in ("", "+", "-", ")", ","):
            if re.fullmatch(NUMBER, self.words[0]):  # 2d is a product, and 1 1/3 is not
                raise InputError(f"A sign is missing before “{self.words[0]}”.")
            text = f"({text})" if is_quotient else text
            is_quotient = self.take("*", "/") == "/"
            factor = self.power()
            value = value / factor.value if is_quotient else value * factor.value
            text += ("/" if is_quotient else "·") + factor.text
        return Term(value, text)

    def power(self) -> Term:
        if self.take("-"):
            value, text = self.power()
            return Term(-value, f"-{text}")
        self.take("+")
        base = self.atom()
        if self.take("%"):
            base = Term(base.value / 100, f"({base.text}/100)")
        if not self.take("^"):
            return base
        exponent = self.power()
        return Term(base.value**exponent.value, f"{base.text}^{_closed(exponent)}")

    def atom(self) -> Term:
        if not self.words[0]:
            raise InputError("It ends too early.")
        word = self.words.pop(0)
        name = "ell" if word == "l" else word
        if re.fullmatch(NUMBER, word):
            return Term(np.float64(word), word)
        if name in self.at:
            return Term(np.float64(self.at[name]), _LETTERS.get(name, name))
        if word in _FUNCTIONS:
            value, text = self.atom()
            function = getattr(np, _NUMPY_NAMES.get(word, word))
            return Term(function(value), word + (text if text.startswith("(") else f"({text})"))
        if word in ("frac", "root"):
            first = self.atom()
            second = self.atom()
            if word == "frac":
                return Term(first.value / second.value, f"({first.text}/{second.text})")
            return Term(second.value ** (1 / first.value), f"({second.text}^(1/{first.text}))")
        if word == "pow":
            self.expect("(", "Write a power as in 2^3.")
            base = self.sum()
            self.expect(",", "Write a power as in 2^3.")
            exponent = self.bracket()
            return Term(base.value**exponent.value, f"({_closed(base)}^{exponent.text})")
        if word != "(":
            raise InputError(f"“{_LETTERS.get(word, word)}” has no meaning here.")
        return self.bracket()

    def bracket(self) -> Term:
        """The rest of a bracket that has been opened."""
        inner = self.sum()
        self.expect(")", "A bracket is not closed.")
        return Term(inner.value, _closed(inner))

    def whole(self) -> Term:
        with np.errstate(all="ignore"):  # 1/0 is infinite, and so a wrong answer
            term = self.sum()
        if self.words[0]:
            raise InputError("A bracket was never opened." if self.words[0] == ")" else "A comma is out of place.")
        return term


def _plain(text: str) -> str:
    for row, (pattern, replacement) in enumerate(SPELLINGS):
        if row == 3:
            text = unicodedata.normalize("NFKC", text).lower()
        text = re.sub(pattern, replacement, text)
    return text


def _commas_read(text: str) -> list[str]:
    """A comma may be the decimal sign, or part thousands. In 1,333 it may be either, so both readings count."""
    if "pow" in text:
        return [text]
    with_points = re.sub(r"(?<=\d),(?=\d)", ".", re.sub(r"(?<=\d)\.(?=\d{3},\d)", "", text))
    without = re.sub(r"(?<![\d.,])([1-9]\d{0,2}),(?=\d{3}(?!\d))", r"\1", text)
    if "," in without:
        return [with_points]
    return [without] if re.search(r"\.\d+\.", with_points) else [with_points, without]


def readings(text: str, at: Mapping[str, float]) -> list[Term]:
    """What the text may mean, where its symbols have the values `at`. Of p* = 1/5 = 20%, the first that can be read."""
    complaint = "It is empty."
    for side in filter(str.strip, _plain(text).split("=")):
        try:
            return [_Parser(each, at).whole() for each in _commas_read(side)]
        except InputError as error:
            complaint = str(error)
        except RecursionError:
            complaint = "It is nested too deep."
    names = " and ".join(_LETTERS.get(name, name) for name in at)
    raise InputError(f"This cannot be read as {f'a formula in {names}' if at else 'a number'}. {complaint}")
