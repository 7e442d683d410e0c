"""The reader's constraints g(z) ≤ 0 on the capacities. They are convex, so each tangent gives a half-space."""

from collections.abc import Callable
from typing import Any

import numpy as np

from ..errors import InputError, SolverError, excerpt
from ..floats import Array
from .half_spaces import HalfSpace

Constraint = Callable[[Array], Any]
TOLERANCE = 1e-9  # g may exceed 0 by what this relative change of the capacities would change it
WIDE = 1e30  # times the mean demand: what the constraints are shown in the place of an infinite capacity


class Rules:
    """All constraints as one function g. `unlimited` marks the edges among the `unbudgeted` that none holds back."""

    def __init__(self, rules: list[Constraint], unbudgeted: Array, size: float) -> None:
        for rule in rules:
            if not callable(rule):
                raise InputError(f"The constraint {excerpt(rule)} is no function. Write as in lambda z: z.sum() - 10.")
        self.rules = rules
        self.size = size
        self.unlimited = unbudgeted
        self.seen: list[tuple[Array, Array]] = []  # capacities, and g there
        if rules:
            self._explore(unbudgeted)

    def _explore(self, unbudgeted: Array) -> None:
        """Try equal capacities of every size, since the constraints may be in any unit."""
        levels = [self.size * 10.0**power for power in sorted(range(-24, 25), key=abs)]
        ladder = [np.full(len(unbudgeted), level) for level in (*levels, 0.0)]
        start = next((z for z in ladder if np.isfinite(self._raw(z)).all()), ladder[0])
        before = self._raw(start)
        self.count = len(before)
        self.unlimited = unbudgeted.copy()
        for e in np.flatnonzero(unbudgeted):
            wider = start.copy()
            wider[e] = np.inf
            after = self._raw(wider)
            self.unlimited[e] = np.isfinite(before).all() and (after <= before).all()
        self.seen = [(z, np.nan_to_num(self(z), nan=np.inf, posinf=np.inf)) for z in ladder]

    @np.errstate(all="ignore")
    def _raw(self, capacity: Array) -> Array:
        """The values of all constraints at these very capacities, in one array."""
        shown = np.where(np.isinf(capacity), WIDE * self.size, capacity)
        try:
            parts = [np.ravel(rule(shown.copy())) for rule in self.rules]
        except ArithmeticError:  # Python's own exp overflows where numpy's is infinite
            return np.array([np.inf])
        if any(part.dtype == bool for part in parts):
            raise InputError("A constraint returned true or false. For z.sum() <= 10, return z.sum() - 10.")
        return np.concatenate(parts).astype(float)

    def __call__(self, z: Array) -> Array:
        """g(z), with the unlimited edges infinitely wide."""
        return self._raw(np.where(self.unlimited, np.inf, z)) + np.zeros(self.count)

    def hold_at(self, capacity: Array) -> bool:
        """Whether these very capacities meet all constraints, with no tolerance."""
        return not self.rules or bool((self._raw(capacity) <= 0).all())

    def cuts(self, z: Array) -> list[HalfSpace]:
        """A half-space that excludes z, for each constraint that z breaks."""
        if not self.rules:
            return []
        values = self(z)
        if np.isnan(values).any():
            raise InputError("A constraint returned NaN. It must have a value for all capacities of at least 0.")
        cuts = [self._cut(int(i), z) for i in np.flatnonzero(values > 0)]
        self.seen.append((z, values))
        return [cut for cut in cuts if cut]

    def _anchor(self, i: int, z: Array) -> Array:
        """Capacities that meet constraint i and are of about the size of z, or else the best ones seen."""
        inside = [point for point, values in self.seen if values[i] <= 0]
        if not inside:
            return min(self.seen, key=lambda seen: seen[1][i])[0]
        return min(inside, key=lambda point: abs(point.mean() - z.mean()))

    def _gentle_point(self, i: int, inside: Array, point: Array) -> Array:
        """The point itself or, where g is infinite or far from straight, one that is nearer to `inside`."""
        value = self(point)[i]
        for _ in range(200):
            middle = (inside + point) / 2
            at_middle = self(middle)[i]
            if np.isfinite(value) and not 0 < 3 * at_middle < value:
                break
            if at_middle <= 0:
                inside = middle
            else:
                point = middle
                value = at_middle
        return point

    @np.errstate(all="ignore")
    def _cut(self, i: int, z: Array) -> HalfSpace | None:
        """The tangent to constraint i, or None if z breaks it only within the tolerance."""
        anchor = self._anchor(i, z)
        point = self._gentle_point(i, anchor, z)
        scale = point.mean()
        if self(anchor)[i] <= 0:
            scale = max(scale, anchor.mean())
        scale = scale or self.size
        left, right = self._slopes(i, point, scale)
        steepness = np.maximum(abs(left), abs(right))
        if self(z)[i] <= TOLERANCE * steepness @ z < np.inf:
            return None
        if (abs(right - left) > 1e-2 * steepness.max()).any():  # slopes across a kink are no tangent, so step off it
            uphill = (left + right) * np.linspace(1, 1.001, len(z)) + 1e-6 * steepness * np.cos(np.arange(len(z)))
            point = np.maximum(point + 1e-2 * scale * uphill / abs(uphill).max(), 0)
            left, right = self._slopes(i, point, scale)
        normal = (left + right) / 2
        limit = normal @ point - self(point)[i]
        if not np.isfinite(limit):
            raise SolverError("A constraint has no finite slope near the capacities that were tried.")
        is_rounding = abs(limit) <= 1e-12 * abs(normal) @ point
        return HalfSpace(normal, 0.0 if is_rounding else limit, i)

    def _slopes(self, i: int, point: Array, scale: float) -> tuple[Array, Array]:
        """The slopes of g on either side of the point, edge by edge. At capacity 0 both are those to the right."""
        value = self(point)[i]

        def slope(e: int, step: float) -> float:
            moved = point.copy()
            moved[e] = max(point[e] + step, 0)
            return (self(moved)[i] - value) / (moved[e] - point[e])

        slopes = np.zeros((2, len(point)))
        for e in np.flatnonzero(~self.unlimited).tolist():
            step = 1e-6 * (point[e] + 1e-2 * scale)
            slopes[0, e] = slope(e, -step if point[e] > step else step)
            slopes[1, e] = slope(e, step)
            # Where g is straight, a long step loses fewer digits. An equation, given as two constraints, needs them.
            for long in (slope(e, scale), slope(e, -scale), slope(e, 1e-2 * scale)):
                if (abs(slopes[:, e] - long) < 1e-6 * abs(long)).all():
                    slopes[:, e] = long
                    break
        return slopes[0], slopes[1]

    def check_convex(self, half_spaces: list[HalfSpace]) -> None:
        """The lower bound rests on the half-spaces, so none may exclude capacities that are known to be allowed."""
        for normal, limit, i in half_spaces:
            allowed = [z for z, values in self.seen if i >= 0 and values[i] <= 0]
            if any(normal @ z - limit > 1e-4 * (abs(normal) @ z + abs(limit)) for z in allowed):
                raise InputError("A constraint is not convex: a tangent to it cuts off capacities that meet it.")
