"""Formulas in LaTeX that look like the book's."""

import sympy
from sympy.printing.latex import LatexPrinter


class BookPrinter(LatexPrinter):
    """Writes 1 − γ where sympy writes −(γ − 1), one root for a product of roots, and S′(x) for a derivative."""

    def _as_ordered_terms(self, expr: sympy.Expr, order: str | None = None) -> list[sympy.Expr]:
        def place(term: sympy.Expr) -> tuple[bool, bool, bool, int]:
            rest = term.as_coeff_Mul()[1]
            is_bracket = rest.is_Pow and rest.exp.is_positive and rest.base.is_Add
            return term.could_extract_minus_sign(), not term.is_Number, not is_bracket, sympy.count_ops(rest)

        return sorted(expr.as_ordered_terms(), key=place)

    def _print_Mul(self, expr: sympy.Expr) -> str:
        number, rest = expr.as_coeff_Mul()
        if rest.is_Pow and rest.exp.is_Rational and rest.exp > 0 and number * rest.base == 1:  # √3/3 as 1/√3
            return rf"\frac{{1}}{{{self._print(rest.base ** (1 - rest.exp))}}}"
        return super()._print_Mul(_one_root(_without_minus(expr)))

    def _print_Pow(self, expr: sympy.Expr) -> str:
        if expr.exp.is_even and _ends_in_minus(expr.base):
            expr = sympy.Pow(-expr.base, expr.exp, evaluate=False)
        return super()._print_Pow(expr)

    def _print_Derivative(self, expr: sympy.Expr) -> str:
        function = expr.expr
        if not isinstance(function, sympy.core.function.AppliedUndef) or len(function.args) > 1:
            return super()._print_Derivative(expr)
        primes = "'" * expr.derivative_count
        return f"{function.func}{primes}({self._print(function.args[0])})"


def _ends_in_minus(expr: sympy.Expr) -> bool:
    """Whether this is a sum such as γ − 1, with a negative constant."""
    return bool(expr.is_Add and expr.as_coeff_Add()[0] < 0)


def _without_minus(product: sympy.Expr) -> sympy.Expr:
    """−a(γ − 1) as a(1 − γ)."""
    number, factors = product.as_coeff_mul()
    sums = [factor for factor in factors if _ends_in_minus(factor)]
    if not sums or not number.is_negative:
        return product
    turned = [-factor if factor is sums[0] else factor for factor in factors]
    return sympy.Mul(*turned) * -number


def _one_root(product: sympy.Expr) -> sympy.Expr:
    """√a/√b as √(a/b), and √a√b as √(ab). Two roots that may be imaginary are left apart."""
    factors = sympy.Mul.make_args(product)
    roots = [factor for factor in factors if factor.is_Pow and factor.exp in (sympy.S.Half, -sympy.S.Half)]
    if len(roots) < 2 or sum(not root.base.is_positive for root in roots) > 1:
        return product
    inside = sympy.Mul(*(root.base ** (2 * root.exp) for root in roots))
    others = [factor for factor in factors if factor not in roots]
    return sympy.Mul(*others, sympy.Pow(inside, sympy.S.Half, evaluate=False), evaluate=False)
