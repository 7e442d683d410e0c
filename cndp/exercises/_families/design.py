"""Problems in which capacity is bought. Each function gives None if the dice have fallen badly."""

import math
from fractions import Fraction

from ... import Network, examples
from .problem import Dice, Exact, Problem, Question, are_neat, comes_to, line, power, total, written
from .roads import Road, dot, listed, products, road, towns, weighing

_ENDS = {"s": (0, 0), "t": (3, 0)}
_BOTH = "with routing and construction together"
_TOWNS = "Three towns want roads. A price is that of one unit of capacity, and the road A → C is the ring road."


def design_cost(dice: Dice) -> Problem | None:
    case = towns(dice, 40 if dice.is_wide else 12)
    capacity = [dice.whole(1, 3) for _ in range(3)]
    if not case:
        return None
    first, second, ring = case.roads
    demand = case.demand
    slopes = [Fraction(each.b, z) for each, z in zip(case.roads, capacity)]
    start = [each.a + slope * d for each, slope, d in zip(case.roads, slopes, demand)]
    cut = (start[2] - start[0] - start[1]) / sum(slopes)
    flow = case.flows(cut)
    times = [each.a + slope * v for each, slope, v in zip(case.roads, slopes, flow)]
    if not 0 < cut < demand[2] or not are_neat(cut, *times):
        return None
    prices = [each.price for each in case.roads]
    parts = [dot(flow, times), dot(capacity, prices)]
    return Problem(
        f"{_TOWNS} The planner has built the capacities in the picture, and the drivers are in equilibrium.",
        [
            Question(f"How many of the {demand[2]} units of demand from A to C go through B?", cut),
            Question(f"What does the design cost, {_BOTH}?", sum(parts)),
        ],
        [
            f"Let y be the part of the trip A → C that goes through B. Each load is a flow over a capacity. So that "
            f"route takes {line(first.a, slopes[0], f'({demand[0]} + y)')} + "
            f"{line(second.a, slopes[1], f'({demand[1]} + y)')}, and the ring road takes "
            f"{line(ring.a, slopes[2], f'({demand[2]} − y)')}. They are equal at y = {cut}.",
            f"The roads then carry {listed(flow)}, and take {listed(times)}. So R = {products(flow, times)}.",
            f"The construction cost is K = {products(capacity, prices)}. So C = {total(parts)}.",
        ],
        case.network(capacity),
    )


def best_load(dice: Dice) -> Problem | None:
    degree = dice.whole(1, 3)
    a = dice.whole(0, 9)
    b = dice.whole(1, 4)
    u: Exact | float = Fraction(dice.whole(2, 6))
    demand = dice.whole(2, 9)
    price = round(degree * b * u ** (degree + 1))
    if dice.is_wide:  # few whole loads have a small price
        price = dice.whole(2 * degree * b, 100)
        u = (price / (degree * b)) ** (1 / (degree + 1))
    if price > 100:
        return None
    time = a + b * u**degree
    weight = time + price / u
    edge = ("s", "t", line(a, b, f"x^{degree}"), price)
    return Problem(
        "One road is to be built. Its price is that of one unit of capacity.",
        [
            Question("What is the road's best load?", u),
            Question(f"What is the least cost, {_BOTH}?", demand * weight),
        ],
        [
            f"At the load x, one traveller costs S(x) + ℓ/x. That is least at the u with u²S′(u) = ℓ, which here is "
            f"{line(0, degree * b, power('u', degree + 1))} = {price}. So u {comes_to(u)}.",
            f"The traveller then needs the time {written(time)}, and capacity worth {price}/{written(u)} "
            f"{comes_to(price / u)}. So the weight is {total([time, price / u])}, and the whole demand costs "
            f"{demand}·{written(weight)} {comes_to(demand * weight)}.",
        ],
        Network([edge], [("s", "t", demand)], positions=_ENDS),
    )


def relaxation(dice: Dice) -> Problem | None:
    case = towns(dice, 14)
    if not case or (dice.is_wide and case.share == Fraction(1, 2)):  # as it is wherever empty roads take no time
        return None
    return Problem(
        f"{_TOWNS} In the relaxation, the planner chooses the routes as well as the capacities.",
        [
            Question(f"What does the relaxation cost, {_BOTH}?", case.bound),
            Question("What is its routing share p?", case.share),
        ],
        [*case.relaxing(), f"The routing share is p = {case.routing}/{case.bound} ≈ {float(case.share):.4g}."],
        case.network(),
    )


def single_sink(dice: Dice) -> Problem | None:
    roads = [
        road(dice, ends[0], ends[1], most) for ends, most in (("AB", 3), ("AC", 6), ("BC", 2), ("BT", 9), ("CT", 3))
    ]
    ab, ac, bc, bt, ct = (each.weight for each in roads)
    demand = [dice.whole(1, 5, wide=14) for _ in range(3)]
    from_b = min(bt, bc + ct)
    from_a = min(ab + from_b, ac + ct)
    if bt == bc + ct or ab + from_b == ac + ct:
        return None
    paths = ["A → C → T", "B → T" if from_b == bt else "B → C → T", "C → T"]
    if from_a < ac + ct:
        paths[0] = f"A → {paths[1]}"
    weights = [from_a, from_b, ct]
    flow = sum(d for d, path in zip(demand, paths) if "C" in path)
    capacity = Fraction(flow, roads[-1].u)
    positions = {"A": (0, 0), "B": (1.7, 1.1), "C": (1.7, -1.1), "T": (3.4, 0)}
    return Problem(
        "Everybody drives to T. A price is that of one unit of capacity, and the drivers choose their own routes.",
        [
            Question(f"What does the best design cost, {_BOTH}?", dot(demand, weights)),
            Question("What capacity does the best design give to C → T?", capacity),
        ],
        [
            f"With one sink, the relaxation gives the best design. {weighing(roads)}",
            f"The lightest paths are {listed(paths)}, and they weigh {listed(weights)}. "
            f"So the best design costs {products(demand, weights)}.",
            f"The road C → T carries {flow}. Divided by its best load {roads[-1].u}, that is the capacity {capacity}.",
        ],
        Network([each.edge for each in roads], list(zip("ABC", "TTT", demand)), positions=positions),
    )


def bring_to_equilibrium(dice: Dice) -> Problem | None:
    case = towns(dice, 14)
    if not case:
        return None
    first, second, ring = case.roads
    if case.saving < 0 or ring.time <= first.time + second.time:  # the drivers would obey anyway
        return None
    relaxed = Fraction(case.flow[2], ring.u)
    parts = [case.bound, Fraction(case.construction, 2)]
    return Problem(
        f"{_TOWNS} Run BringToEquilibrium.",
        [
            Question("What capacity does it give to the ring road A → C?", relaxed / 2),
            Question(f"What does its design cost, {_BOTH}?", sum(parts)),
        ],
        [
            *case.relaxing(),
            f"Each road is narrowed until its time a + bx is its weight a + 2bu. That doubles its load, and so halves "
            f"its capacity. The ring road had its flow over its best load, which is {relaxed}. It gets {relaxed / 2}.",
            f"The routing cost is now C*, and the construction cost is half of K*. So the design costs {total(parts)}.",
        ],
        case.network(),
    )


def scale_uniformly(dice: Dice) -> Problem | None:
    """One road and a free bypass. With plain dice, the second demand makes R*/K* the square of a simple fraction."""
    one = Road("s", "t", dice.whole(0, 8), dice.whole(1, 3), dice.whole(1, 4))
    bypass = dice.whole(one.time, one.weight - 1)
    own = dice.whole(1, 9)
    root: Exact | float = Fraction(dice.whole(7, 18), 6) if dice.whole(0, 1) else Fraction(dice.whole(5, 12), 4)
    construction = own * one.b * one.u
    other = Fraction(root**2 * construction - own * one.time) / bypass
    if dice.is_wide:  # few such fractions suit small demands
        other = Fraction(dice.whole(1, 12))
        root = math.sqrt((own * one.time + other * bypass) / construction)
    routing = own * one.time + other * bypass
    scale = Fraction(1, 4) + root / 2
    capacity = scale * own / one.u
    slope = one.b / capacity
    flow = (bypass - one.a) / slope
    if other.denominator > 1 or other > 12 or not own < flow < own + other or scale == 1:
        return None
    parts = [(own + other) * bypass, scale * construction]
    edges = [one.edge, ("o", "s", 0, 0), ("o", "t", bypass, 0)]
    return Problem(
        "Only the road s → t has a price. The ramp o → s and the bypass o → t cost nothing to build, and their times "
        "do not depend on the traffic. Run ScaleUniformly, with the μ of affine latencies.",
        [
            Question("What factor λ does it choose?", scale),
            Question(f"What does its design cost, {_BOTH}?", sum(parts)),
        ],
        [
            f"{weighing([one])} At that load it takes {one.time}. The bypass weighs only {bypass}, so the relaxation "
            f"sends the trip o → t along it. Then R* = {products([own, other], [one.time, bypass])}. The road gets the "
            f"capacity {Fraction(own, one.u)}, which costs K* = {construction}.",
            f"Here μ = 1/4, and p/(1 − p) is R*/K*. So λ = 1/4 + √({routing}/(4·{construction})) "
            f"{comes_to(scale)}, and the road's capacity becomes {written(capacity)}.",
            f"With the flow v, the road takes {line(one.a, slope, 'v')}. Drivers from o join it until that is "
            f"{bypass}, at v {comes_to(flow)}. Some stay on the bypass, and every trip takes {bypass}. So the routing "
            f"cost is {own + other}·{bypass} = {parts[0]}.",
            f"The construction cost is λK* {comes_to(parts[1])}. So the design costs {total(parts)}.",
        ],
        Network(edges, [("s", "t", own), ("o", "t", int(other))], positions=examples.bypass().positions),
    )


def best_of_two(dice: Dice) -> Problem | None:
    case = towns(dice, 14)
    if not case or abs(case.share - Fraction(25, 41)) < 0.02:
        return None
    routing = case.routing
    construction = case.construction
    if case.share > Fraction(25, 41):
        choice = 1
        most = float(case.bound + construction / 2)
        verdict = "above it, so the rule picks BringToEquilibrium"
        bound = f"(1 + γ(1 − p))C* = {case.bound} + {construction}/2 = {most:g}"
    else:
        choice = 2
        most = (math.sqrt(routing) + math.sqrt(construction) / 2) ** 2
        verdict = "below it, so the rule picks ScaleUniformly"
        bound = f"(√p + √(μ(1 − p)))²C* = (√{routing} + √({construction}/4))² ≈ {most:.4g}"
    return Problem(
        f"{_TOWNS} There is time for only one of the two algorithms. So solve the relaxation, and compare its routing "
        "share p with the p* of affine latencies.",
        [
            Question(
                "Which does the rule pick? Give 1 for BringToEquilibrium, or 2 for ScaleUniformly.",
                choice,
                is_a_choice=True,
            ),
            Question("By that algorithm's bound at this p, what is the most that its design can cost?", most),
        ],
        [
            *case.relaxing(),
            f"Affine latencies have μ = 1/4 and γ = 1/2, and so p* = 25/41 ≈ 0.6098. "
            f"Here p = {routing}/{case.bound} ≈ {float(case.share):.4g} is {verdict}. Its bound is {bound}.",
        ],
        case.network(),
    )


def budget(dice: Dice) -> Problem | None:
    roads = [road(dice, "A", "B", 4), road(dice, "B", "C", 4)]
    trips = [(*ends, dice.whole(1, 4, wide=9)) for ends in ("AB", "BC", "AC")]
    money = dice.whole(4, 60, wide=100)
    flow = [trips[0][2] + trips[2][2], trips[1][2] + trips[2][2]]
    free = [Fraction(v, each.u) for v, each in zip(flow, roads)]
    prices = [each.price for each in roads]
    scale = Fraction(money, dot(free, prices))
    capacity = [scale * z for z in free]
    times = [each.a + each.b * each.u / scale for each in roads]
    if scale == 1 or not are_neat(scale, 1 / scale, *capacity):
        return None
    return Problem(
        f"Two roads are to be built for a budget of {money}. A price is that of one unit of capacity. "
        "Make the routing cost as small as it can be.",
        [
            Question("What capacity does A → B get?", capacity[0]),
            Question("What is the least routing cost?", dot(flow, times)),
        ],
        [
            f"Each trip has one route, so the roads carry {listed(flow)}. A road with the latency a + bx, the flow v "
            "and the capacity z costs av + bv²/z. More money for it saves bv²/(ℓz²) for each unit. The best design "
            "spends the whole budget, and makes this saving the same on both roads. So z is a common multiple of "
            f"v√(b/ℓ), which is {listed(free)}.",
            f"Those two capacities would cost {products(free, prices)}. The budget is {scale} times that, so the "
            f"capacities are {listed(capacity)}.",
            f"The roads then take {listed(times)}, and the routing cost is {products(flow, times)}.",
        ],
        Network([each.edge for each in roads], trips, positions={"A": (0, 0), "B": (2, 0), "C": (4, 0)}),
    )


def widening(dice: Dice) -> Problem | None:
    one = Road("s", "t", dice.whole(0, 9), dice.whole(1, 3), dice.whole(1, 4))
    existing = dice.whole(1, 4)
    demand = dice.whole(4, 18, wide=40)
    capacity = Fraction(demand, one.u)
    added = capacity - existing
    if added <= 0:
        return None
    cost = demand * one.time + one.price * added
    return Problem(
        "The road exists, with the capacity in the picture. Each further unit of capacity costs its price.",
        [
            Question("How much capacity is it best to add?", added),
            Question("What is the least cost, with routing and the bill for the addition together?", cost),
        ],
        [
            f"The existing capacity only takes a fixed amount off the bill. So the best capacity is that of a new "
            f"road, if that is more than there is. The best load is √({one.price}/{one.b}) = {one.u}, which asks for "
            f"the capacity {capacity}. So add {capacity} − {existing} = {added}.",
            f"A trip then takes {one.time}, and the cost is {products([demand, added], [one.time, one.price])}.",
        ],
        Network([one.edge], [("s", "t", demand)], capacity=[existing], positions=_ENDS),
    )
