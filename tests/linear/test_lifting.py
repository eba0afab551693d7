"""Lifting from primes to the rationals."""

from itertools import islice, product
from math import prod
from random import Random

import numpy as np
import pytest
from gmpy2 import mpz
from sage.rings.integer_ring import ZZ
from sage.rings.rational_field import QQ

from sage_bms.kernels.loader import compiled
from sage_bms.linear.lifting import RationalVector, batch_guesses, guesses, lifting_primes
from sage_bms.linear.remainders import Digits, Remainders
from sage_bms.univariate.rational import _divide, are_multiples, quotients_modulo


@pytest.mark.parametrize("count", [1, 2, 3, 63, 64, 65, 131, 257, 2500])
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
def test_denominators_near_the_primes(denominator):
    t = ZZ["t"].gen()
    found = quotients_modulo(t**3 - 2, denominator * t, [t, t**2 + 2 * t])
    assert [list(h.entries() * denominator) for h in found] == [[1, 0, 0], [2, 1, 0]]


@pytest.mark.parametrize("algorithm", [None, "generic"])
def test_quotients_despite_primes_that_divide_the_lead_or_the_resultant(algorithm):
    t, ring, unlucky = ZZ["t"].gen(), QQ["t"], prod(islice(lifting_primes(), 40))
    for f, divisor in [(unlucky * t**3 - t - 1, t**2 + 3), (t**5 - unlucky, t**2), (3 * t - 1, 5 * t**0)]:
        dividends = [t**0, 0 * t, 7 * f // t // 3 - 2]
        for g, h in zip(dividends, quotients_modulo(f, divisor, dividends, algorithm), strict=True):
            assert ring(list(h.entries())) == g * ring(divisor).inverse_mod(ring(f)) % f


@pytest.mark.parametrize("simd", compiled("field").available_simd())
def test_the_kernel_divides_as_python_does(simd):
    random, answers, p = np.random.default_rng(0), set(), 2**31 - 1
    for degree, density in product([1, 2, 3, 8, 21, 40], [0.2, 0.5, 0.8, 1] * 2):
        rows = (random.integers(1, p, (5, degree + 1)) * (random.random((5, degree + 1)) < density)).astype(
            "u4"
        )
        rows[1:, -1] = 0
        slow = rows.copy()
        answers.add(answer := compiled("krylov").divide(compiled("field").Field(p, 1, 0, simd), rows))
        assert answer == _divide(p, slow) and (rows[2:] == slow[2:]).all()
    assert answers == {True, False}


@pytest.mark.parametrize("bits", [0, 1, 15, 16, 17, 300, 1023, 1024, 9000])
def test_digits(bits):
    rng, primes = Random(bits), list(islice(lifting_primes(), 70))
    numbers = [0, 2**bits - 1, 1 - 2**bits, *(rng.getrandbits(bits) * sign for sign in (1, -1) * 5), 0]
    found = Digits(list(map(mpz, numbers))).modulo(primes)
    assert found.tolist() == [[n % p for n in numbers] for p in primes]


@pytest.mark.parametrize("seed", range(6))
def test_batches_of_fractions_with_many_denominators(seed):
    rng = Random(seed)
    entries = [
        QQ(rng.getrandbits(rng.choice([0, 9, 700])) - 1) / rng.randint(1, 300) / 2 ** rng.randrange(30)
        for _ in range(60)
    ]

    def images(primes):
        return [p % 3 == 1 for p in primes], np.array(
            [[int(c % p) * (p % 3) for c in entries] for p in primes]
        )

    assert next(batch_guesses(images, 2)).entries().tolist() == entries


@pytest.mark.parametrize("denominator", [1, 3**9000], ids=["whole", "long"])
def test_fractions_of_thousands_of_digits(denominator):
    entries = [QQ(-(7**6000)) / denominator, QQ(0), QQ(5**7000) / denominator]
    vector = next(
        batch_guesses(lambda ps: ([True] * len(ps), np.array([[int(c % p) for c in entries] for p in ps])), 2)
    )
    assert vector.entries().tolist() == entries


def test_multiples_are_told_row_by_row():
    t, rng, answers = ZZ["t"].gen(), Random(0), set()

    def told(f, polynomials):
        rows = np.array([list(map(mpz, g.padded_list(90))) for g in polynomials], object)
        return are_multiples(f, rows, [(t**0, range(40)), (t**40, range(40, 90))])

    # This quotient is far longer than its multiple.
    assert told((t - 1) ** 8, [(t**11 - 1) ** 8, 0 * t, -((t**10 - 1) ** 8)])
    # Side by side in a narrow base these would cancel modulo f.
    assert not any(told(t - 2, [t**k, -(t**0)]) or told(t - 2, [-(t**0), t**k]) for k in range(90))
    for _ in range(200):
        f = rng.choice([1, -1, 3**40]) * t**3 + rng.randint(-(9**9), 9**9) * t + 1
        rows = [f * rng.randint(-9, 9) * (t - 5) ** rng.randrange(9) + (rng.random() < 0.2) for _ in range(3)]
        answers.add(answer := told(f, rows))
        assert answer == all(f.divides(g) for g in rows)
    assert answers == {True, False}
