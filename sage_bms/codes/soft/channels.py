r"""
Channels with Gaussian noise, which deliver likelihoods.
"""

from math import isfinite, log2, sqrt

import numpy as np
from sage.coding.channel import Channel
from sage.coding.linear_code import AbstractLinearCode
from sage.matrix.constructor import matrix
from sage.matrix.matrix_space import MatrixSpace
from sage.misc.prandom import getrandbits
from sage.rings.real_double import RDF

from sage_bms._arguments.words import read_word
from sage_bms._types import Array, SageMatrix, WordLike
from sage_bms.codes.soft.beliefs import Beliefs, BitBeliefs, SymbolBeliefs, bits_in_symbol
from sage_bms.kernels.arithmetic import arithmetic

#: The most likelihoods of one word.
_MOST_NUMBERS = 1 << 26


def _read_real(name: str, value: float) -> float:
    try:
        if not isinstance(value, str) and isfinite(number := float(value)):
            return number
    except (TypeError, ValueError):
        pass
    raise ValueError(f"{name} must be a finite real number, not {value!r}")


class GaussianChannel(Channel):
    r"""
    A channel that adds white Gaussian noise to a signal, and whose receiver knows how strong both are.

    ``transmit(word)`` returns the matrix of each symbol's probabilities at each place, which ``decode_soft`` takes.
    The noise follows Sage's ``set_random_seed``.

    INPUT:

    - ``code`` -- a linear code, or a vector space over a finite field
    - ``ebn0`` -- the energy of a message bit over the density of the noise, in decibels, from -100 to 100
    - ``rate`` -- the share of the symbols that carry the message; by default `k/n`, or 1 for a vector space

    EXAMPLES::

        sage: from sage_bms import BPSKChannel
        sage: BPSKChannel(codes.HammingCode(GF(2), 3), 20)([1] * 7).column(1)
        (1.0, 1.0, 1.0, 1.0, 1.0, 1.0, 1.0)
    """

    _name: str
    #: How many numbers the receiver gets for a symbol.
    _width: int

    def __init__(self, code: AbstractLinearCode, ebn0: float, rate: float | None = None) -> None:
        is_code = isinstance(code, AbstractLinearCode)
        space = code.ambient_space() if is_code else code
        if not (hasattr(space, "ambient_vector_space") and space.base_ring().is_finite()):
            raise TypeError(f"expected a linear code or a vector space over a finite field, not {code!r}")
        self._length, self._order = int(space.degree()), int(space.base_ring().order())
        if rate is None:
            rate = int(code.dimension()) / self._length if is_code else 1
        self._ebn0, self._rate = _read_real("ebn0", ebn0), _read_real("rate", rate)
        if abs(self._ebn0) > 100:
            raise ValueError(f"ebn0 must be from -100 to 100 decibels, not {ebn0}")
        if not 0 < self._rate <= 1:
            raise ValueError(f"the rate must be positive and at most 1, not {rate}")
        #: The energy of a sent bit over the density of the noise.
        self._energy = self._rate * 10 ** (self._ebn0 / 10)
        super().__init__(space, None)

    def __reduce__(self) -> tuple[object, ...]:
        return type(self), (self.input_space(), self._ebn0, self._rate)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, GaussianChannel) and self.__reduce__() == other.__reduce__()

    def __hash__(self) -> int:
        return hash((self._name, self._length, self._ebn0))

    def _repr_(self) -> str:
        return f"{self._name} channel at Eb/N0 = {self._ebn0:g} dB and rate {self._rate:.4g}, on {self.input_space()}"

    def _latex_(self) -> str:
        return rf"\text{{{self._name} channel at }}E_b/N_0 = {self._ebn0:g}\text{{ dB and rate }}{self._rate:.4g}"

    def ebn0(self) -> float:
        r"""
        Return `E_b/N_0` in decibels.

        EXAMPLES::

            sage: from sage_bms import BPSKChannel
            sage: BPSKChannel(GF(2)^7, 3).ebn0()
            3.0
        """
        return self._ebn0

    def output_space(self) -> MatrixSpace:
        r"""
        Return the space of the matrices of likelihoods.

        EXAMPLES::

            sage: from sage_bms import FSKChannel
            sage: FSKChannel(GF(3)^7, 3).output_space()
            Full MatrixSpace of 7 by 3 dense matrices over Real Double Field
        """
        self._check_size(self._order)
        return MatrixSpace(RDF, self._length, self._order)

    def _check_size(self, width: int) -> None:
        if self._length * width > _MOST_NUMBERS:
            raise ValueError(f"{self._length} by {width} likelihoods are past the limit of 2^26 for a word")

    def _observe(self, words: Array, rng: np.random.Generator) -> Beliefs:
        r"""Return what the receiver believes of a batch of words, whose symbols are integers."""
        raise NotImplementedError

    def _observe_one(self, word: WordLike) -> Beliefs:
        A = arithmetic(self.input_space().base_ring())
        symbols = A.to_integers(read_word(A, word, self._length))
        return self._observe(symbols[None], np.random.default_rng(int(getrandbits(63))))

    def transmit(self, message: WordLike) -> SageMatrix:
        r"""
        Send a word, and return the `n \times q` matrix of the symbols' probabilities.

        INPUT:

        - ``message`` -- a vector or a list

        EXAMPLES::

            sage: from sage_bms import FSKChannel
            sage: FSKChannel(GF(3)^2, 30).transmit([2, 0])
            [0.0 0.0 1.0]
            [1.0 0.0 0.0]
        """
        self._check_size(self._order)
        return matrix(RDF, self._observe_one(message).probabilities(slice(1))[0])

    __call__ = transmit_unsafe = transmit


class BPSKChannel(GaussianChannel):
    r"""
    Binary phase-shift keying: each bit of a symbol is sent as `+1` for 0 or `-1` for 1.

    INPUT:

    - ``code`` -- a linear code or a vector space, over a field of `2^m` elements
    - ``ebn0`` -- `E_b/N_0` in decibels
    - ``rate`` -- by default `k/n`, or 1 for a vector space

    EXAMPLES::

        sage: from sage_bms import BPSKChannel
        sage: BPSKChannel(codes.GolayCode(GF(2)), 4.5)
        BPSK channel at Eb/N0 = 4.5 dB and rate 0.5, on Vector space of dimension 24 over Finite Field of size 2
    """

    _name = "BPSK"

    def __init__(self, code: AbstractLinearCode, ebn0: float, rate: float | None = None) -> None:
        super().__init__(code, ebn0, rate)
        self._width = bits_in_symbol(self._order, "BPSK needs")

    def _observe(self, words: Array, rng: np.random.Generator) -> Beliefs:
        llrs = rng.standard_normal((*words.shape, self._width))
        llrs += sqrt(2 * self._energy)
        octets = np.ascontiguousarray(words, words.dtype.newbyteorder("<")).view(np.uint8)
        bits = np.unpackbits(octets, bitorder="little").reshape(*words.shape, -1)[..., : self._width]
        llrs *= 1 - 2 * bits.view(np.int8)
        llrs *= sqrt(8 * self._energy)
        return BitBeliefs(llrs)

    def transmit_llrs(self, message: WordLike) -> Array:
        r"""
        Send a word, and return `\log P(0)/P(1)` for each bit, lowest first, in an array of shape ``(n, m)``.

        INPUT:

        - ``message`` -- a vector or a list

        EXAMPLES::

            sage: from sage_bms import BPSKChannel
            sage: (BPSKChannel(GF(8)^2, 20).transmit_llrs([1, 6]) < 0).tolist()
            [[True, False, False], [False, True, True]]
        """
        return self._observe_one(message).numbers[0]


class FSKChannel(GaussianChannel):
    r"""
    Noncoherent frequency-shift keying: a symbol is one of `q` orthogonal tones, and the receiver measures their power.

    INPUT:

    - ``code`` -- a linear code, or a vector space over a finite field
    - ``ebn0`` -- `E_b/N_0` in decibels
    - ``rate`` -- by default `k/n`, or 1 for a vector space

    EXAMPLES::

        sage: from sage_bms import FSKChannel, SystematicReedSolomonCode
        sage: C = SystematicReedSolomonCode(63, 12, 64)
        sage: FSKChannel(C, 5.1)(C.zero()).dimensions()
        (63, 64)
    """

    _name = "FSK"

    def __init__(self, code: AbstractLinearCode, ebn0: float, rate: float | None = None) -> None:
        super().__init__(code, ebn0, rate)
        self._width = self._order
        self._check_size(self._width)

    def _observe(self, words: Array, rng: np.random.Generator) -> Beliefs:
        from scipy.special import i0e

        energy = self._energy * log2(self._order)
        powers = rng.standard_exponential((*words.shape, self._order))
        in_phase, across = rng.standard_normal((2, *words.shape, 1)) / sqrt(2)
        np.put_along_axis(
            powers, words[..., None].astype(np.intp), (in_phase + sqrt(energy)) ** 2 + across**2, 2
        )
        # The likelihood of a tone is Bessel's I_0 of this.
        sizes = 2 * np.sqrt(energy * powers)
        return SymbolBeliefs(i0e(sizes) * np.exp(sizes - sizes.max(axis=2, keepdims=True)))
