r"""
The zeros and the generator of a narrow-sense binary BCH code.
"""

from collections.abc import Iterator
from typing import Protocol, runtime_checkable

from sage_bms._types import Array, Field
from sage_bms.kernels.arithmetic import arithmetic
from sage_bms.univariate.polynomials import from_roots


def parity_sizes(order: int) -> Iterator[tuple[int, int]]:
    r"""
    Yield the number of parity bits and the radius of each BCH code whose root has this odd order.

    EXAMPLES::

        sage: from sage_bms.codes.families.bch.design import parity_sizes
        sage: list(parity_sizes(31r))
        [(5, 1), (10, 2), (15, 3), (20, 5), (25, 7), (30, 15)]
    """
    zeros: set[int] = set()
    for radius in range(1, order // 2 + 1):
        _add_conjugates(zeros, 2 * radius - 1, order)
        if 2 * radius + 1 not in zeros:
            yield len(zeros), radius


def _add_conjugates(zeros: set[int], exponent: int, order: int) -> None:
    while exponent not in zeros:
        zeros.add(exponent)
        exponent = 2 * exponent % order


class Design:
    r"""
    The words of length ``n`` that vanish at `a, a^2, \dots, a^{2t}`, for the generator `a` of ``field``.

    ``generator`` has the coefficients of their greatest common divisor as bytes, from the highest down.

    EXAMPLES::

        sage: from sage_bms.codes.families.bch.design import Design
        sage: Design(GF(16), 15r, 2r).generator.tolist()
        [1, 1, 1, 0, 1, 0, 0, 0, 1]
    """

    def __init__(self, field: Field, n: int, radius: int) -> None:
        self.field, self.n, self.radius = field, n, radius
        A, order = arithmetic(field), int(field.gen().multiplicative_order())
        zeros: set[int] = set()
        for exponent in range(1, 2 * radius, 2):
            _add_conjugates(zeros, exponent, order)
        roots = A.powers(A.scalar(field.gen()), max(zeros) + 1)[sorted(zeros)]
        self.generator: Array = A.to_integers(from_roots(A, roots))[::-1].astype("u1")
        self.k = n - len(zeros)


@runtime_checkable
class CodeWithDesign(Protocol):
    r"""What the decoder needs of a code."""

    def _bch_design(self) -> Design: ...
