"""Every path to the shortest recurrence against linear algebra, and against one another."""

import random

import pytest
from sage.matrix.constructor import matrix
from sage.rings.finite_rings.finite_field_constructor import GF
from sage.rings.rational_field import QQ

from sage_bms.kernels.arithmetic import arithmetic
from sage_bms.univariate import recurrence
from sage_bms.univariate.polynomials import numerator, to_sage

FIELDS = [GF(2), GF(3), GF(4, "a"), GF(9, "a"), GF(2**61 - 1), QQ]


def sequences(field):
    rng, top = random.Random(4), int(field.order()) if field.is_finite() else 5
    for count in range(24):
        for density in (1, 0.3):
            yield [rng.randrange(top) if rng.random() < density else 0 for _ in range(count)]


def has_recurrence(field, u, degree):
    hankel = matrix(field, len(u) - degree, degree + 1, lambda i, j: u[i + j])
    return hankel.rank() == hankel[:, :degree].rank()


@pytest.mark.parametrize("field", FIELDS, ids=str)
def test_the_recurrence_holds_and_is_the_shortest(field):
    A = arithmetic(field)
    for values in map(A.encode, sequences(field)):
        minimal, auxiliary = recurrence.shortest_recurrence(A, values)
        f, u, degree = to_sage(A, minimal), A.decode(values), len(minimal) - 1
        assert f.is_monic() and f.degree() == degree
        assert not any(sum(c * u[s + i] for i, c in enumerate(f)) for s in range(len(u) - degree))
        assert not degree or not has_recurrence(field, u, degree - 1)
        if 0 < 2 * degree <= len(u):
            assert to_sage(A, auxiliary) * to_sage(A, numerator(A, minimal, values)) % f == 1


@pytest.mark.parametrize("field", FIELDS[:-1], ids=str)
def test_the_paths_agree(field, hurry):
    def answers(A):
        found = (recurrence.shortest_recurrence(A, A.encode(u)) for u in sequences(field))
        return [list(map(A.decode, pair)) for pair in found]

    expected = answers(arithmetic(field, "generic"))
    assert answers(arithmetic(field)) == expected
    hurry()
    assert answers(arithmetic(field)) == expected
    assert answers(arithmetic(field, "generic")) == expected
