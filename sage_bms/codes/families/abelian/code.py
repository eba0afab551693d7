r"""
Abelian codes: the ideals of `F[X_1, \dots, X_n] / (X_1^{r_1} - 1, \dots, X_n^{r_n} - 1)`.

EXAMPLES:

Send a word of a binary `15 \times 15` code, and repair three errors::

    sage: from sage_bms import HyperbolicAbelianCode
    sage: C = HyperbolicAbelianCode(GF(2), (15, 15), 7); C
    [225, 192] abelian code with periods (15, 15) over GF(2)
    sage: c = C.random_element()
    sage: X1, X2 = C.polynomial_ring().gens()
    sage: C.decode_to_code(c + C.to_word(X1^14*X2^4 + X1^2*X2^8 + X1*X2^9)) == c
    True
"""

from collections.abc import Iterable
from numbers import Integral

import numpy as np
from sage.categories.map import Map
from sage.misc.cachefunc import cached_method
from sage.rings.ideal import Ideal_generic
from sage.rings.integer import Integer
from sage.structure.element import Element, parent

from sage_bms._arguments.lists import listed
from sage_bms._types import (
    Array,
    Exponent,
    Field,
    FieldElement,
    IndexLike,
    Picture,
    Polynomial,
    PolynomialLike,
    PolynomialRing,
    SageMatrix,
    SageVector,
    WordLike,
)
from sage_bms.codes.core.code import BaseCode
from sage_bms.codes.core.registration import give_tables
from sage_bms.codes.families.abelian.algebra import POLYNOMIALS, GroupAlgebra, check_semisimple, read_periods
from sage_bms.codes.families.abelian.decoder import AbelianCodeBMSDecoder
from sage_bms.codes.families.abelian.distance import strong_apparent_distance
from sage_bms.codes.families.abelian.encoders import AbelianCodePolynomialEncoder, AbelianCodeVectorEncoder
from sage_bms.codes.families.abelian.ideal import AbelianIdeal, Ideal
from sage_bms.codes.families.abelian.modular import ModularIdeal
from sage_bms.codes.families.abelian.plot import plot_defining_set
from sage_bms.codes.families.abelian.spectrum import AbelianSpectrum, RootsLike
from sage_bms.codes.families.abelian.table import SyndromeTable


def _ideal_of_zeros(S: AbelianSpectrum, defining_set: Iterable[IndexLike] | None) -> AbelianIdeal:
    if isinstance(defining_set, POLYNOMIALS):
        defining_set = [defining_set]  # refused below, and not read as the list of its coefficients
    if defining_set is None or not (hasattr(defining_set, "__iter__") or hasattr(defining_set, "__len__")):
        raise TypeError(f"the defining set must be a list of indices, not {defining_set!r}")
    places = [S.read(m, "an index of the defining set") for m in defining_set]
    return AbelianIdeal(S, S.closure(np.array(places, np.int64)))


def _words(algebra: GroupAlgebra, generators: Iterable[PolynomialLike]) -> Iterable[Array]:
    r"""Return the scalars of a polynomial, of several, or of an ideal's generators."""
    if isinstance(generators, Ideal_generic):
        generators = generators.gens()
    elif isinstance(generators, Element | Integral | str):
        generators = [generators]
    generators = listed(generators, "generators", any_order=True)
    if len(generators) > 1 and all(parent(g) is algebra.field or isinstance(g, Integral) for g in generators):
        raise TypeError("the generators must be polynomials, and not the list of the coefficients of one")
    for ring in dict.fromkeys(map(parent, generators)):
        algebra.check_relations(ring)
    return map(algebra.word, generators)


class AbelianCode(BaseCode):
    r"""
    The code of the polynomials `c` with `c(\alpha_1^{m_1}, \dots, \alpha_n^{m_n}) = 0` for all `m` in a set,
    or of the multiples of some generators.

    A word lists the coefficients of a polynomial of degree less than `r_i` in `X_i`, the last
    exponent running fastest: in two variables, `X_1^i X_2^j` is at place `i r_2 + j`.

    INPUT:

    - ``field`` -- a finite field, of order `q`
    - ``periods`` -- positive integers `(r_1, \dots, r_n)`; with a defining set, each is prime to `q`
    - ``defining_set`` -- (default: ``None``, if there are generators) indices `m`, taken modulo the
      periods; their `q`-orbits are completed
    - ``roots`` -- primitive roots of unity `\alpha_i` of the orders `r_i`, in one extension of ``field``;
      by default `\alpha_i = a^{(Q - 1) / r_i}` for the generator `a` of the least such extension `GF(Q)`
    - ``generators`` -- (default: ``None``) in place of the defining set, a polynomial, a list of them or an ideal,
      each as for :meth:`to_word`. If a period is not prime to `q`, the methods that need roots raise ``ValueError``.

    EXAMPLES::

        sage: from sage_bms import AbelianCode
        sage: C = AbelianCode(GF(2), (5, 15), [(0, 1), (1, 1), (2, 1), (3, 1), (4, 1), (2, 3)]); C
        [75, 51] abelian code with periods (5, 15) over GF(2)
        sage: C.strong_apparent_distance(), C.decoder("BMS").decoding_radius()
        (5, 2)

    Any finite field and any number of variables will do::

        sage: AbelianCode(GF(4), (3, 3, 5), [(0, 0, 0), (1, 0, 0), (0, 1, 0), (0, 0, 1)])
        [45, 40] abelian code with periods (3, 3, 5) over GF(4)
        sage: AbelianCode(GF(2), (5, 6), [(1, 1)])
        Traceback (most recent call last):
        ...
        ValueError: the period 6 shares the factor 2 with q = 2, so no extension of the field has
        a root of unity of that order; such a code has generators, but no defining set, syndrome table or idempotent

    Generators allow any periods::

        sage: x, y = GF(2)["x, y"].gens()
        sage: AbelianCode(GF(2), (6, 6), generators=[x^3 + y + y^2])
        [36, 24] abelian code with periods (6, 6) over GF(2)
        sage: AbelianCode(GF(2), (3, 3), generators=[1 + x + y]).defining_set()
        [(1, 2), (2, 1)]
    """

    def __init__(
        self,
        field: Field,
        periods: IndexLike,
        defining_set: Iterable[IndexLike] | None = None,
        roots: RootsLike = None,
        generators: Iterable[PolynomialLike] | None = None,
    ) -> None:
        periods = read_periods(field, periods)
        if (defining_set is None) == (generators is None):
            raise TypeError("give either the defining set, as a list of indices, or generators")
        self._ideal: Ideal
        if generators is None:
            self._ideal = _ideal_of_zeros(AbelianSpectrum(field, periods, roots), defining_set)
        elif roots is None and any(r % field.characteristic() == 0 for r in periods):
            algebra = GroupAlgebra(field, periods)
            self._ideal = ModularIdeal(algebra, _words(algebra, generators))
        else:
            spectrum = AbelianSpectrum(field, periods, roots)
            self._ideal = AbelianIdeal.generated(spectrum, _words(spectrum, generators))
        self._algebra, self._dimension = self._ideal.algebra, Integer(self._ideal.dimension)
        super().__init__(field, Integer(self._algebra.length), "Vector", "BMS")

    def _structure(self) -> Ideal:
        r"""Return what the encoders and the decoder work with."""
        return self._ideal

    def _semisimple(self) -> AbelianIdeal:
        r"""Return the ideal with its zeros, or say why there are none."""
        check_semisimple(self.base_field(), self.periods())
        assert isinstance(self._ideal, AbelianIdeal)
        return self._ideal

    @cached_method
    def _coset_code(self) -> "AbelianCode":
        r"""Return the code with periods prime to `q` that the codewords' parts on the cosets generate."""
        assert isinstance(self._ideal, ModularIdeal)
        cosets = self._ideal.cosets
        algebra = GroupAlgebra(self.base_field(), cosets.shape[1:])
        parts = [
            algebra.polynomial_of(word[coset.ravel()])
            for word in self._ideal.generators()
            for coset in cosets
        ]
        return AbelianCode(algebra.field, algebra.periods, generators=parts)

    def __reduce__(self) -> tuple[object, ...]:
        if not isinstance(self._ideal, AbelianIdeal):
            return AbelianCode, (self.base_field(), self.periods(), None, None, self.generators())
        S = self._ideal.spectrum
        return AbelianCode, (S.field, S.periods, S.indices(self._ideal.leaders), S.roots)

    def _equals(self, other: BaseCode) -> bool:
        alike = isinstance(other, AbelianCode) and self.base_field() is other.base_field()
        if alike and self.periods() == other.periods():
            return all(map(self._contains_scalars, other._ideal.generators()))
        return super()._equals(other)

    def _repr_(self) -> str:
        return (
            f"[{self.length()}, {self._dimension}] abelian code "
            f"with periods {self.periods()} over GF({self.base_field().order()})"
        )

    def _latex_(self) -> str:
        periods = r" \times ".join(map(str, self.periods()))
        return (
            rf"[{self.length()}, {self._dimension}]\text{{ abelian code of size }}{periods}"
            rf"\text{{ over }}{self.base_field()._latex_()}"
        )

    def _contains_scalars(self, word: Array) -> bool:
        return bool(self._ideal.contains(word[None])[0])

    def _symmetries(self) -> list[tuple[Array, Array | None]]:
        r"""Return for each variable the places to which it takes the symbols, and ``None`` for no scalars."""
        places = np.arange(int(self.length())).reshape(self.periods())
        return [(np.roll(places, -1, axis).ravel(), None) for axis in range(places.ndim)]

    def periods(self) -> Exponent:
        r"""
        Return `(r_1, \dots, r_n)`.

        EXAMPLES::

            sage: from sage_bms import AbelianCode
            sage: AbelianCode(GF(2), (3, 5), [(1, 1)]).periods()
            (3, 5)
        """
        return self._algebra.periods

    def roots(self) -> tuple[FieldElement, ...]:
        r"""
        Return the roots of unity to which the defining set refers.

        EXAMPLES::

            sage: from sage_bms import AbelianCode
            sage: AbelianCode(GF(2), (5, 15), [(1, 1)]).roots()
            (a^3, a)
        """
        return self._semisimple().spectrum.roots

    def splitting_field(self) -> Field:
        r"""
        Return the field of the roots and of the syndromes.

        EXAMPLES::

            sage: from sage_bms import AbelianCode
            sage: AbelianCode(GF(2), (5, 7), [(1, 1)]).splitting_field()
            Finite Field in a of size 2^12
        """
        return self._semisimple().spectrum.splitting_field

    def field_embedding(self) -> Map:
        r"""
        Return the map by which a word's symbols are taken into :meth:`splitting_field`.

        EXAMPLES::

            sage: from sage_bms import AbelianCode
            sage: F.<w> = GF(4)
            sage: AbelianCode(F, (3, 5), [(1, 1)]).field_embedding()(w)
            a^2 + a
        """
        return self._semisimple().spectrum.unity.embedding or self.splitting_field().coerce_map_from(
            self.base_field()
        )

    def defining_set(self, roots: RootsLike = None) -> list[Exponent]:
        r"""
        Return all the indices at which the codewords vanish, for the code's roots or for others.

        INPUT:

        - ``roots`` -- (default: ``None``, for the code's) primitive roots of unity in :meth:`splitting_field`

        EXAMPLES::

            sage: from sage_bms import AbelianCode
            sage: C = AbelianCode(GF(2), (3, 5), [(1, 1)])
            sage: C.defining_set()
            [(1, 1), (1, 4), (2, 2), (2, 3)]
            sage: alpha, beta = C.roots()
            sage: C.defining_set(roots=(alpha, beta^2))
            [(1, 2), (1, 3), (2, 1), (2, 4)]
        """
        S = self._semisimple().spectrum
        steps = 1 if roots is None else S.steps_to(roots)
        return S.indices(np.flatnonzero(S.rescaled(self._semisimple().zeros, steps)))

    def orbit(self, m: IndexLike) -> list[Exponent]:
        r"""
        Return the `q`-orbit `m, qm, q^2m, \dots` of any index.

        INPUT:

        - ``m`` -- a tuple of integers, taken modulo the periods

        EXAMPLES::

            sage: from sage_bms import AbelianCode
            sage: AbelianCode(GF(2), (15, 15), []).orbit((2, 1))
            [(2, 1), (4, 2), (8, 4), (1, 8)]
        """
        S = self._semisimple().spectrum
        return S.indices(S.orbit(S.read(m)))

    def orbits(self) -> list[list[Exponent]]:
        r"""
        Return the `q`-orbits that make up the defining set, each from its least index on.

        EXAMPLES::

            sage: from sage_bms import AbelianCode
            sage: AbelianCode(GF(2), (3, 3), [(2, 1), (0, 0)]).orbits()
            [[(0, 0)], [(1, 2), (2, 1)]]
        """
        return [self.orbit(m) for m in self._semisimple().spectrum.indices(self._semisimple().leaders)]

    def polynomial_ring(self) -> PolynomialRing:
        r"""
        Return the ring in which words are written as polynomials.

        EXAMPLES::

            sage: from sage_bms import AbelianCode
            sage: AbelianCode(GF(2), (3, 5), []).polynomial_ring()
            Multivariate Polynomial Ring in X1, X2 over Finite Field of size 2
        """
        return self._algebra.ring

    def to_word(self, polynomial: PolynomialLike) -> SageVector:
        r"""
        Return the vector of a polynomial's coefficients, modulo the `X_i^{r_i} - 1`.

        INPUT:

        - ``polynomial`` -- in any ring with as many variables, or a quotient of one;
          the variables are matched by name if they are those of :meth:`polynomial_ring`, and else by position.
          Negative exponents are allowed.

        EXAMPLES::

            sage: from sage_bms import AbelianCode
            sage: C = AbelianCode(GF(5), (2, 3), [])
            sage: R.<x,y> = GF(5)[]
            sage: C.to_word(2*x*y + y^5)
            (0, 0, 1, 0, 2, 0)
        """
        word = self.ambient_space()()
        for place, coefficient in self._algebra.coefficients(polynomial).items():
            word[place] = coefficient
        return word

    def to_polynomial(self, word: WordLike) -> Polynomial:
        r"""
        Return the polynomial of any word of the code's length.

        INPUT:

        - ``word`` -- a vector, a list, an array or bytes

        EXAMPLES::

            sage: from sage_bms import AbelianCode
            sage: AbelianCode(GF(5), (2, 3), []).to_polynomial([0, 0, 1, 0, 2, 0])
            2*X1*X2 + X2^2
        """
        return self._algebra.polynomial_of(self._read_word(word))

    def generators(self) -> list[Polynomial]:
        r"""
        Return polynomials that generate the code as an ideal: the :meth:`idempotent`, if there is a nonzero one.

        EXAMPLES::

            sage: from sage_bms import AbelianCode
            sage: x, y = GF(2)["x, y"].gens()
            sage: AbelianCode(GF(2), (2, 2), generators=[x + 1, y + 1, x + y]).generators()
            [X1 + 1, X2 + 1]
        """
        return list(map(self._algebra.polynomial_of, self._ideal.generators()))

    def idempotent(self) -> Polynomial:
        r"""
        Return the polynomial `e` that generates the code and has `e^2 = e`.

        EXAMPLES::

            sage: from sage_bms import AbelianCode
            sage: C = AbelianCode(GF(2), (3, 3), [(0, 1), (1, 0)])
            sage: e = C.idempotent(); e
            X1^2 + X1 + X2^2 + X2 + 1
            sage: C.to_word(e^2) == C.to_word(e)
            True
        """
        return self._algebra.polynomial_of(self._semisimple().idempotent)

    def dual_code(self) -> "AbelianCode":
        r"""
        Return the dual code, whose defining set holds the `m` for which this one lacks `-m`.

        EXAMPLES::

            sage: from sage_bms import AbelianCode
            sage: AbelianCode(GF(2), (7,), [1]).dual_code().defining_set()
            [(0,), (1,), (2,), (4,)]
        """
        dual = self._ideal.dual()
        if not isinstance(dual, AbelianIdeal):
            generators = map(self._algebra.polynomial_of, dual.generators())
            return AbelianCode(self.base_field(), self.periods(), generators=generators)
        S = dual.spectrum
        return AbelianCode(S.field, S.periods, S.indices(dual.leaders), S.roots)

    @cached_method
    def parity_check_matrix(self) -> SageMatrix:
        r"""
        Return a parity-check matrix of full rank, with a block of rows for each orbit if there are any.

        EXAMPLES::

            sage: from sage_bms import AbelianCode
            sage: AbelianCode(GF(2), (3, 3), [(0, 0), (1, 1)]).parity_check_matrix()
            [1 1 1 1 1 1 1 1 1]
            [0 1 1 1 1 0 1 0 1]
            [1 1 0 1 0 1 0 1 1]
        """
        checks = self._ideal.check_matrix()
        checks.set_immutable()
        return checks

    def information_set(self) -> tuple[int, ...]:
        r"""
        Return the first information set, at which the default encoder puts the message.

        EXAMPLES::

            sage: from sage_bms import AbelianCode
            sage: AbelianCode(GF(2), (3, 3), [(0, 0), (0, 1), (1, 0)]).information_set()
            (0, 1, 3, 4)
        """
        return tuple(self._ideal.standard_form.information)

    @cached_method
    def strong_apparent_distance(self, all_roots: bool = True) -> Integer:
        r"""
        Return the strong apparent distance, a lower bound for the minimum distance.

        This is the BCH bound in several variables: the least, over the sets of orbits on which a
        codeword's spectrum can be nonzero, of a product of one BCH bound for each variable.
        For the zero code it is the length plus one.

        INPUT:

        - ``all_roots`` -- (default: ``True``) whether to take the best choice of roots of unity, or only the code's own

        EXAMPLES::

            sage: from sage_bms import AbelianCode
            sage: C = AbelianCode(GF(2), (31,), [3, 5])
            sage: C.strong_apparent_distance(), C.strong_apparent_distance(all_roots=False)
            (5, 3)
        """
        return Integer(
            strong_apparent_distance(self._semisimple().spectrum, self._semisimple().zeros, all_roots)
        )

    def syndrome_table(
        self, word: WordLike, shift: IndexLike = None, roots: RootsLike = None
    ) -> SyndromeTable:
        r"""
        Return what a received word tells of its error's table `u_m = e(\alpha^{\tau + m})`.

        INPUT:

        - ``word`` -- a vector or list
        - ``shift`` -- the index `\tau`; by default zero
        - ``roots`` -- the roots of unity `\alpha`; by default the code's

        EXAMPLES::

            sage: from sage_bms import AbelianCode
            sage: C = AbelianCode(GF(7), (6, 6), [(1, 1), (1, 2), (2, 1)])
            sage: X1, X2 = C.polynomial_ring().gens()
            sage: C.syndrome_table(C.to_word(2*X1*X2^3), shift=(1, 1))
            Syndrome table at the shift (1, 1)
            1  6
            3
        """
        S = self._semisimple().spectrum
        offset = S.read_shift(shift)
        steps = (1,) * S.variables if roots is None else S.steps_to(roots)
        inverses = [pow(k, -1, r) for k, r in zip(steps, S.periods, strict=True)]
        cells = S.points(self._semisimple().leaders) * inverses - offset
        values = S.arithmetic.decode(self._semisimple().transform(self._read_word(word)[None]))
        entries = dict(zip(S.indices(S.places(cells)), values, strict=True))
        return SyndromeTable(entries, S.powers_of_roots(steps), shift, S.field)

    def plot(self, decoder: str | AbelianCodeBMSDecoder | None = "BMS", **options: object) -> Picture:
        r"""
        Return a picture of the defining set, and of the syndromes that the decoder uses.

        The first index runs down and the last across; three or more variables give a row of panels.
        The decoder's own roots of unity may spread its table over the picture: its
        :meth:`~sage_bms.codes.families.abelian.decoder.AbelianCodeBMSDecoder.plot` shows the table in one piece.

        INPUT:

        - ``decoder`` -- (default: ``"BMS"``) that, such a decoder of this code, or ``None`` for the defining set alone
        - ``options`` -- passed on to ``show``

        EXAMPLES::

            sage: from sage_bms import HyperbolicAbelianCode
            sage: HyperbolicAbelianCode(GF(2), (15, 15), 9).plot()
            Graphics object consisting of ... graphics primitives
        """
        ideal = self._semisimple()
        if decoder == "BMS":
            decoder = self.decoder("BMS")
        if decoder is not None and not (
            isinstance(decoder, AbelianCodeBMSDecoder) and decoder.code() is self
        ):
            raise ValueError(f"expected 'BMS', None or a BMS decoder of this code, not {decoder!r}")
        marks = {} if decoder is None else decoder._frequencies_used()
        return plot_defining_set(ideal.spectrum, ideal.zeros, marks, options)


give_tables(
    AbelianCode,
    {"Vector": AbelianCodeVectorEncoder, "Polynomial": AbelianCodePolynomialEncoder},
    {"BMS": AbelianCodeBMSDecoder},
)
