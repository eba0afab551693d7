r"""
Gröbner bases over the rationals: F4 modulo primes, rational reconstruction, and a proof.

No number grows beyond the size of the answer's until the proof, which only divides by that answer.

The proof is Arnold's ("Modular algorithms for computing Gröbner bases"). Let `F` be homogeneous vectors over
the integers, and `G` a Gröbner basis with `F \subseteq \langle G \rangle` and with the leading terms of the
basis of `F` modulo some prime `p`. A rank can only fall modulo `p`, so in each degree

.. MATH::

    \dim \langle G \rangle = \dim \langle F \bmod p \rangle \le \dim \langle F \rangle
    \le \dim \langle G \rangle,

and the two modules are equal. Other vectors are made homogeneous first, since for them this is false.
"""

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress

import numpy as np
from sage.rings.integer import Integer
from sage.rings.rational_field import QQ

from sage_bms._types import (
    CompiledField,
)
from sage_bms.groebner.compiled_complex import CompiledComplex, small_fractions
from sage_bms.groebner.f4 import choose_grading, converted, is_direct, run
from sage_bms.groebner.forms import Sparse
from sage_bms.groebner.grading import Grading
from sage_bms.groebner.rational_division import Division, integral, modular_images, scaled_remainders
from sage_bms.linear.lifting import Lifting, RationalVector, object_array
from sage_bms.monomials.module_order import ModuleOrder, Vector


def _small_guess(image: Sparse, prime: int) -> Sparse | None:
    r"""Return the basis with this image and small fractions, with denominators cleared, if there is one."""
    residues, places = np.unique(image.coefficients, return_inverse=True)
    fractions = []
    for residue in residues.tolist():
        try:
            fractions.append(Integer(residue).rational_reconstruction(Integer(prime)))
        except ArithmeticError:
            return None
        if abs(fractions[-1].numerator()) * fractions[-1].denominator() >> 20:
            return None
    numerators, denominator = RationalVector.of(fractions)
    return image._replace(coefficients=numerators[places]) if denominator < 1 << 20 else None


def _guesses(vectors: Sparse, basis_modulo: Callable[[CompiledField, Sparse], Sparse]) -> Iterator[Sparse]:
    r"""
    Yield guesses at a basis, with denominators cleared.

    All but finitely many primes give its terms, so one of them is right.
    """
    liftings: dict[tuple[bytes, ...], Lifting] = defaultdict(Lifting)
    for prime, kernel, residues in modular_images(vectors):
        image = basis_modulo(kernel, residues)
        if not liftings and (small := _small_guess(image, prime)):
            yield small
        lifting = liftings[tuple(array.tobytes() for array in image[:3])]
        if members := lifting.add(prime, [image.coefficients[part] for part in image.slices()]):
            yield image._replace(coefficients=np.concatenate([g.numerators for g in members]))


def _is_proved(guess: Sparse, vectors: Sparse, order: ModuleOrder, grading: Grading) -> bool:
    r"""Return whether a guess is a Gröbner basis whose span has the homogeneous vectors."""
    with suppress(OverflowError):
        both = guess.followed_by(vectors)
        words = small_fractions(both.coefficients)
        degrees = [grading.degree((term[-1], term[:-1])) for term in vectors.leads().tolist()]
        return CompiledComplex(both, len(guess.starts) - 1, degrees, grading).is_exact(None, words)
    return Division(guess, vectors, order, pairs=True).is_exact()


def _homogeneous_basis(vectors: Sparse, order: ModuleOrder, grading: Grading) -> Sparse:
    count = len(vectors.starts) - 1
    if count > order.variables and len(set(vectors.columns[vectors.starts[:-1]].tolist())) == count:
        # They may be a basis as they stand, as minors are. The proof needs only leading terms of their span.
        prime, kernel, image = next(modular_images(vectors))
        guess = _small_guess(run(kernel, "reduced", image, order, divisors=count), prime)
        if guess and _is_proved(guess, vectors, order, grading):
            return guess
    guesses = _guesses(vectors, lambda kernel, image: run(kernel, "basis", image, order, grading))
    return next(guess for guess in guesses if _is_proved(guess, vectors, order, grading))


def _monic(basis: Sparse) -> list[Vector]:
    return basis.vectors(lambda numerators: RationalVector(numerators, numerators[0]).entries())


def _minimal(basis: Sparse, order: ModuleOrder) -> Sparse:
    r"""Return the members with minimal leading terms, which stand first in them, from the smallest up."""
    places = {(term[-1], tuple(term[:-1])): k for k, term in enumerate(basis.leads().tolist())}
    leads = Sparse.of_vectors([{lead: 1} for lead in places], order, object_array)
    _, kernel, image = next(modular_images(leads))
    minimal = run(kernel, "reduced", image, order, divisors=len(places))
    return basis.part([places[lead] for lead in reversed(minimal.term_list())])


def _homogenized_basis(vectors: Sequence[Vector], order: ModuleOrder, grading: Grading) -> list[Vector]:
    taller, refined = grading.homogenized(order)
    given = integral(vectors, order)[0].homogenized(grading)
    minimal = _minimal(_homogeneous_basis(given, refined, taller).dehomogenized(), order)
    leads = [(term[-1], tuple(term[:-1])) for term in minimal.leads().tolist()]
    factors = minimal.coefficients[minimal.starts[:-1]]
    tails = scaled_remainders(minimal.part(range(len(leads)), 1), factors, minimal, order)
    return [{lead: QQ.one(), **tail} for lead, tail in zip(leads, tails, strict=True)][::-1]


def is_likely_to_swell(vectors: Sequence[Vector], order: ModuleOrder) -> bool:
    r"""
    Return whether computing with fractions is likely to take longer than :func:`rational_basis`.

    That is so for homogeneous vectors, whose proof is cheap where the coefficients stay small, and for others
    if one prime takes more than a millisecond or so, or gives thousands of terms.
    The coefficients of binomials cannot swell.
    """
    grading, homogeneous = choose_grading(vectors, order)
    if homogeneous or all(len(vector) <= 2 for vector in vectors):
        return homogeneous
    _, kernel, image = next(modular_images(integral(vectors, order)[0]))
    budget = 3_000_000 if is_direct(order) else 1_000_000
    found = run(kernel, "basis", image, order, grading, budget=budget)
    return found is None or len(found.columns) > 2000


def rational_basis(vectors: Sequence[Vector], order: ModuleOrder) -> tuple[list[Vector], Sparse | None]:
    r"""
    Return the reduced basis of nonzero vectors over the rationals, and its integer multiples if they are at hand.

    EXAMPLES::

        sage: from sage_bms.monomials.module_order import ModuleOrder
        sage: from sage_bms.groebner.rational import rational_basis
        sage: lex = ModuleOrder(1, [(1, 0), (0, 1)], [(0, 0)])
        sage: f, g = {(0, (1, 0)): QQ(3), (0, (0, 1)): QQ(1)}, {(0, (0, 1)): QQ(10^12), (0, (0, 0)): QQ(1)}
        sage: rational_basis([f, g], lex)[0]
        [{(0, (0, 0)): -1/3000000000000, (0, (1, 0)): 1}, {(0, (0, 0)): 1/1000000000000, (0, (0, 1)): 1}]
    """
    grading, homogeneous = choose_grading(vectors, order)
    if homogeneous:
        found = _homogeneous_basis(integral(vectors, order)[0], order, grading)
        return _monic(found), found
    if is_direct(order):
        return _homogenized_basis(vectors, order, grading), None
    # Under lex the homogeneous basis is huge. Guess the affine one, and compare it with a proven graded one.
    graded = grading.reverse_order()
    known = _homogenized_basis(vectors, graded, grading)
    divisors, generators = integral(known, graded)[0], integral(vectors, order)[0]
    for guess in _guesses(divisors, lambda kernel, image: converted(kernel, image, order, grading)):
        basis = _monic(guess)
        inside = Division(divisors, integral(basis, graded)[0], graded).is_exact()
        if inside and Division(guess, generators, order, pairs=True).is_exact():
            break
    return basis, None
