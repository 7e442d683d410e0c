"""The numbers of the fan: one road, and towns whose bypasses make every choice of the planner equally bad."""

from typing import NamedTuple

from .._engine import amount, power_text, whole_number


class Fan(NamedTuple):
    """The road s → t has the latency x^Δ, the price Δ and the demand `demand[0]`.

    Town i lives at the node "o<i>". It sends `demand[i]` to t, and its bypass takes `time[i − 1]`.
    """

    degree: float
    time: tuple[float, ...]
    demand: tuple[float, ...]

    @property
    def towns(self) -> int:
        return len(self.time)

    @property
    def latency(self) -> str:
        return power_text(0, 1, self.degree)

    @property
    def crowd(self) -> float:
        """M: the whole demand. With as many people on a ramp, slowing it costs more than it can save."""
        return sum(self.demand)

    def edges(self) -> list[tuple[str, str, str | float, float]]:
        """The road, and the bypasses."""
        bypasses = [(f"o{i}", "t", time, 0) for i, time in enumerate(self.time, 1)]
        return [("s", "t", self.latency, self.degree), *bypasses]

    def commodities(self) -> list[tuple[str, str, float]]:
        """The road's own, and the towns'."""
        towns = [(f"o{i}", "t", self.demand[i]) for i in range(1, self.towns + 1)]
        return [("s", "t", self.demand[0]), *towns]


def fan_of(towns: int, degree: float) -> Fan:
    """The times c_i = 1 + iΔ/(n + 1), and the demands at which the road costs the same at each of these times."""
    towns = whole_number(towns, "The number of towns", most=10_000)
    degree = amount(degree, "The degree", positive=True)
    c = [1 + i * degree / (towns + 1) for i in range(towns + 1)]
    per_traveller = [time + degree * time ** (-1 / degree) for time in c]  # G(c_i)
    demand = [1.0] + [0.0] * towns
    on_the_road = demand[0]  # y_i
    for i in range(towns, 0, -1):
        demand[i] = on_the_road * (per_traveller[i] - per_traveller[i - 1]) / (per_traveller[i - 1] - c[i])
        on_the_road += demand[i]
    return Fan(degree, tuple(c[1:]), tuple(demand))
