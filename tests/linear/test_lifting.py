"""Lifting from primes to the rationals."""

from itertools import islice
from random import Random

import numpy as np
import pytest
from gmpy2 import mpz
from sage.rings.rational_field import QQ

from sage_bms.linear.lifting import RationalVector, guesses, lifting_primes
from sage_bms.linear.remainders import Remainders
from sage_bms.univariate.rational import quotients_modulo


@pytest.mark.parametrize("count", [1, 2, 31, 32, 33, 100])
def test_remainders(count):
    remainders, rng = Remainders(list(islice(lifting_primes(), count))), Random(count)
    half = int(remainders.modulus) // 2
    numbers = [0, 1, -1, half, -half, *(rng.randint(-half, half) for _ in range(20))]
    residues = np.array([[n % p for n in numbers] for p in remainders.primes], np.uint64)
    assert remainders.integers(residues, mpz(1)).tolist() == numbers
    assert [remainders.integer(column, mpz(1)) for column in residues.T] == numbers


@pytest.mark.parametrize("wrong", [0, 3])
@pytest.mark.parametrize("shared", [1, 3**400])
def test_the_right_guess_comes_despite_wrong_images(wrong, shared):
    rng, bad = Random(0), list(islice(lifting_primes(), wrong))
    entries = [
        QQ(rng.getrandbits(rng.choice([0, 9, 700])) - 1) / shared / rng.randint(1, 30) for _ in range(200)
    ]
    entries[0] = QQ(7**700)
    exact = RationalVector.of(entries)

    def image(A):
        residues = A.to_integers(exact.modulo(A))
        return 0, [residues // 2 if A.field.order() in bad else residues]

    assert any(vector.entries().tolist() == entries for _, [vector] in islice(guesses(image), 4))


@pytest.mark.parametrize("denominator", [2**21, 2**25, 2**31, 2**31 - 2, 2**60, (2**31 - 1) ** 3 - 1])
def test_denominators_that_divide_a_power_of_the_prime_less_one(denominator):
    t = QQ["t"].gen()
    found = quotients_modulo(t**3 - 2, denominator * t, [t, t**2 + 2 * t])
    assert found == [t**0 / denominator, (t + 2) / denominator]
