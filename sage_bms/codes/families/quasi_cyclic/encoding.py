r"""
Encoding, unencoding and checking the words of a quasi-cyclic code as arrays, with no dense matrix.
"""

import numpy as np

from sage_bms._types import Array
from sage_bms.codes.core.layout import row_weights
from sage_bms.kernels.arithmetic import Arithmetic
from sage_bms.kernels.confinement import cached_property
from sage_bms.linear.dependencies import IndependentVectors
from sage_bms.univariate.circulants import Circulants
from sage_bms.univariate.triangular_basis import TriangularBasis

#: `s` erasures in a word of length `n` are filled if `s n` and `s^2 n` are at most these; in Python, less.
_FILL_SYMBOLS, _FILL_WORK, _PYTHON_FACTOR = 1 << 26, 1 << 34, 1 << 10


class Encoding:
    r"""
    The map from `(v_1, \dots, v_\ell)` to `\sum v_i g_i`, where `g_i` is row `i` of the basis.

    Words have the shape ``(count, index, m)``. A message has `k` scalars: the
    `k_i = m - \deg g_{ii}` coefficients of each `v_i` in turn, lowest degree first.

    EXAMPLES::

        sage: from sage_bms.univariate.triangular_basis import TriangularBasis
        sage: from sage_bms.codes.families.quasi_cyclic.encoding import Encoding
        sage: from sage_bms.kernels.arithmetic import arithmetic
        sage: R.<x> = GF(2)[]; A = arithmetic(GF(2))
        sage: encoding = Encoding(A, TriangularBasis(R, 3, 2, [(x + 1, R(1))]))
        sage: word = encoding.encode(A.encode([0, 1, 1])[None]); word.tolist()
        [[[0, 1, 1], [1, 0, 1]]]
        sage: encoding.complete(word)[0].tolist(), encoding.contains(word).tolist()
        ([[0, 1, 1]], [True])
    """

    def __init__(self, A: Arithmetic, basis: TriangularBasis) -> None:
        self._arithmetic, self._basis = A, basis
        #: For each block, true at its first `k_i` places: together, an information set.
        self.information = np.arange(basis.m) < np.array(basis.dimensions)[:, None]

    @cached_property
    def _rows(self) -> list[Circulants]:
        basis = self._basis
        return [Circulants(self._arithmetic, [basis.rows[i]], basis.m, basis.twist) for i in basis.active]

    @cached_property
    def _inverses(self) -> list[Circulants]:
        r"""The `1/g_{ii}` modulo `x^{k_i}`, in blocks that leave room for a product."""
        # From g h = x^m - a, the inverse of g is -h/a up to the degree m.
        sizes = [(self._basis.checks[i][i], self._basis.dimensions[i]) for i in self._basis.active]
        return [
            Circulants(self._arithmetic, [[h.truncate(k) * -~self._basis.twist]], 2 * k) for h, k in sizes
        ]

    @cached_property
    def _checks(self) -> Circulants:
        return Circulants(self._arithmetic, self._basis.checks, self._basis.m, self._basis.twist)

    def releases_gil(self) -> bool:
        r"""Return whether :meth:`contains` runs in C."""
        return self._checks.kernel is not None

    def contains(self, words: Array) -> Array:
        r"""Return for each word whether it is a codeword."""
        return row_weights(self._arithmetic, self._checks.times(words)) == 0

    def fill(self, word: Array, erased: Array) -> Array | None:
        r"""Return the only codeword that agrees with a batch of one word outside the erasures, or ``None``."""
        A, places, n = self._arithmetic, np.flatnonzero(erased), word.size
        s, factor = len(places), 1 if A.kernel else _PYTHON_FACTOR
        if s > n - sum(self._basis.dimensions) or s * n > _FILL_SYMBOLS or s * s * n * factor > _FILL_WORK:
            return None
        words = A.zeros((s + 1, n))
        words[np.arange(s), places], words[s] = A.full(s, A.one), word.ravel()
        syndromes = self._checks.times(words.reshape(s + 1, *word.shape[1:])).reshape(s + 1, n)
        columns = IndependentVectors(A, n, s)
        if any(columns.add(column) is not None for column in syndromes[:s]):
            return None
        if (error := columns.add(syndromes[s])) is None:
            return None
        words[s, places] = A.sub(words[s, places], error)
        return words[s].reshape(word.shape)

    def spread(self, messages: Array) -> Array:
        r"""Return the words that have the messages' scalars on the information set, and zeros elsewhere."""
        words = self._arithmetic.zeros((len(messages), *self.information.shape))
        words[:, self.information] = messages
        return words

    def encode(self, messages: Array) -> Array:
        r"""Return the codewords of the messages."""
        polynomials = self.spread(messages)
        words = self._arithmetic.zeros(polynomials.shape)
        for i, row in zip(self._basis.active, self._rows, strict=True):
            row.add_product(words, polynomials[:, i])
        return words

    def complete(self, words: Array) -> tuple[Array, Array]:
        r"""Return the messages and the codewords that agree with ``words`` on the information set."""
        A = self._arithmetic
        polynomials, codewords = A.zeros(words.shape), A.zeros(words.shape)
        for i, row, inverse in zip(self._basis.active, self._rows, self._inverses, strict=True):
            k = self._basis.dimensions[i]
            missing = A.zeros((len(words), 2 * k))
            missing[:, :k] = A.sub(words[:, i, :k], codewords[:, i, :k])
            polynomials[:, i, :k] = inverse.times(missing)[:, 0, :k]
            row.add_product(codewords, polynomials[:, i])
        return polynomials[:, self.information], codewords
