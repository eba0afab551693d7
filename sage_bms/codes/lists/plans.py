r"""
Choosing the multiplicity and the degree in `y` that reach a radius at the least cost.

`Q` exists if it has more coefficients than conditions. It has a codeword for a root if, with that put in for `y`,
it has more zeros than its degree allows. Both are counts, so a plan is a proof that no codeword is missed.
"""

from bisect import bisect_left
from collections.abc import Callable
from math import comb
from typing import NamedTuple


class Plan(NamedTuple):
    r"""
    A ``method`` that takes about ``cost`` field operations a word. `Q` has the ``degree`` in `y`,
    the ``multiplicity`` at each received symbol, and that of ``others`` at the rest of the alphabet.
    With the multiplicity 0 there is no `Q`.
    """

    cost: int
    method: str
    multiplicity: int = 1
    degree: int = 1
    others: int = 0


#: The plan for a radius below half the distance.
UNIQUE = Plan(0, "unique")

#: No greater multiplicity is looked for.
_HUGE = 1 << 40


def first(holds: Callable[[int], object], start: int, stop: int) -> int:
    r"""Return by bisection the least integer in a range from which on something holds, or else ``stop``."""
    return start + bisect_left(range(start, stop), True, key=lambda i: bool(holds(i)))


def _least_plan(plan: Callable[[int], Plan | None]) -> Plan | None:
    r"""Return the plan of the least multiplicity that has one; past 32, of nearly the least."""
    for s in range(1, 33):
        if found := plan(s):
            return found
    return plan(first(plan, 33, _HUGE)) if plan(_HUGE) else None


def interpolation_cost(rows: int, conditions: int) -> int:
    r"""Return about how many field operations the interpolation takes."""
    return rows * conditions * (conditions + rows)


def johnson_radius(n: int, distance: int, q: int | None = None) -> int:
    r"""
    Return the greatest integer below Johnson's bound, for an alphabet of ``q`` symbols or for any.

    EXAMPLES::

        sage: from sage_bms.codes.lists.plans import johnson_radius
        sage: johnson_radius(255, 193), johnson_radius(63, 21), johnson_radius(63, 21, 2)
        (129, 11, 13)
    """
    overlap = n * (n - distance)
    radius = first(lambda t: (n - t) ** 2 <= overlap, 0, n) - 1
    if q is None:
        return radius
    stop = -(-n * (q - 1) // q)
    return max(radius, first(lambda t: (q - 1) * ((n - t) ** 2 - overlap) + t * t <= 0, 0, stop) - 1)


def least_degree(conditions: int, zeros: int, weight: int) -> int | None:
    r"""Return the least degree in `y`, of this ``weight``, with more terms below ``zeros`` than ``conditions``."""
    stop = -(-zeros // weight) if weight else conditions // zeros + 1
    degree = first(
        lambda d: (d + 1) * zeros - weight * comb(d + 1, 2) > conditions, 0, min(stop, _HUGE << 20)
    )
    return degree if (degree + 1) * zeros - weight * comb(degree + 1, 2) > conditions else None


def sudan_plan(n: int, k: int, radius: int, q: int | None = None) -> Plan | None:
    r"""
    Return a plan for Guruswami and Sudan's algorithm on a Reed--Solomon code, or on its words over ``q`` symbols.

    EXAMPLES::

        sage: from sage_bms.codes.lists.plans import sudan_plan
        sage: sudan_plan(255, 63, 110)[2:], sudan_plan(15, 9, 5), sudan_plan(15, 9, 5, 2).others > 0
        ((2, 3, 0), None, True)
    """

    def plan(s: int) -> Plan | None:
        # The best multiplicities are in the proportion in which the symbols occur in a codeword at the radius.
        near = 0 if q is None else s * radius // ((q - 1) * (n - radius))
        for others in sorted({0, min(s, max(near - 1, 0)), min(s, near), min(s, near + 1)} if q else {0}):
            conditions = n * (comb(s + 1, 2) + ((q or 1) - 1) * comb(others + 1, 2))
            if degree := least_degree(conditions, s * (n - radius) + others * radius, k - 1):
                cost = interpolation_cost(degree + 1, conditions - k * comb(s + 1, 2))
                return Plan(cost + (degree * k) ** 2 + s**3 * k * n, "sudan", s, degree, others)
        return None

    return _least_plan(plan) if k > 0 and radius < n else None


def halving_plan(n: int, k: int, radius: int) -> Plan | None:
    r"""
    Return a plan for Guruswami and Sudan's algorithm in time quasi-linear in the length.

    EXAMPLES::

        sage: from sage_bms.codes.lists.plans import halving_plan, sudan_plan
        sage: 4 * halving_plan(20000, 400, 16000).cost < sudan_plan(20000, 400, 16000).cost
        True
    """
    if (plan := sudan_plan(n, k, radius)) is None:
        return None
    s, degree = plan.multiplicity, plan.degree
    order = s * (2 * n - radius)
    cost = 16 * int(order).bit_length() * (degree + 1 + s) ** 2 * s * order
    return Plan(cost + (degree * k) ** 2, "halving", s, degree)


def counting_plan(n: int, distance: int, radius: int, is_binary: bool = False) -> Plan | None:
    r"""Return a plan for Wu's algorithm where the fraction to be found, or its inverse, is at most linear."""
    degree = (2 * radius - distance) // (1 + is_binary)
    if degree > 1 or not (is_binary or radius < distance):
        return None
    return Plan((1 << 18) + 48 * n * (n if degree > 0 else 1), "binary" if is_binary else "wu", 0, 0)


def wu_plan(n: int, distance: int, radius: int, is_binary: bool = False) -> Plan | None:
    r"""
    Return a plan for Wu's algorithm, or for its form for binary Goppa codes.

    EXAMPLES::

        sage: from sage_bms.codes.lists.plans import wu_plan
        sage: wu_plan(255, 193, 110)[2:4]
        (1, 3)
    """
    unit, excess = 1 + is_binary, 2 * radius - distance

    def plan(s: int) -> Plan | None:
        conditions = n * comb(s + 1, 2)

        def suffices(d: int) -> bool:
            rounded_up = (d + 1) // 2 if is_binary else 0  # every other weight is half an odd number
            return unit * ((d + 1) * s * radius - conditions) - excess * comb(d + 1, 2) + rounded_up > 0

        best = unit * s * radius // excess if excess > 0 else n * (s + 1)
        degree = first(suffices, unit * s, min(max(best, unit * s), _HUGE << 20))
        if not suffices(degree):
            return None
        return Plan(interpolation_cost(degree + 1, conditions), "binary" if is_binary else "wu", s, degree)

    return _least_plan(plan) if is_binary or radius < distance else None


def curve_plan(n: int, m: int, orders: list[int], radius: int) -> Plan | None:
    r"""Return a plan for the functions of pole order at most ``m``, whose ring has a basis of these ``orders``."""
    step = len(orders)
    genus = sum(order // step for order in orders)

    def plan(s: int) -> Plan | None:
        conditions, zeros = n * comb(s + 1, 2), s * (n - radius)
        # Riemann's count of the coefficients falls short only in the last few powers, which are counted one by one.
        degree = least_degree(conditions, zeros - genus, m) if zeros > genus else None
        if degree is None and m and s <= 32:
            spare = conditions
            for j, room in enumerate(range(zeros, 0, -m)):
                if (spare := spare - sum(max(0, -((order - room) // step)) for order in orders)) < 0:
                    degree = j
                    break
        return (
            Plan(interpolation_cost(step * (degree + 1), conditions), "curve", s, degree) if degree else None
        )

    return _least_plan(plan) if radius < n else None
