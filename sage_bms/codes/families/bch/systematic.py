r"""
Binary BCH codes as hardware sends them.

EXAMPLES::

    sage: from sage_bms import SystematicBCHCode
    sage: SystematicBCHCode(31, 16).decode_block(bytes.fromhex("aac950e9")).hex()
    'abcd'
"""

from itertools import takewhile
from operator import methodcaller

import numpy as np
from sage.coding.linear_code import AbstractLinearCode
from sage.misc.cachefunc import cached_method
from sage.rings.finite_rings.finite_field_constructor import GF
from sage.rings.integer import Integer
from sage.rings.polynomial.polynomial_element import Polynomial

from sage_bms._arguments.elements import modulus_as_integer
from sage_bms._arguments.integers import read_count, read_integer
from sage_bms._types import Array, BatchLike, Field, SageMatrix, WordLike
from sage_bms.codes.core.blocks import BlockMethods, MessageFirstEncoder
from sage_bms.codes.core.code import BaseCode
from sage_bms.codes.core.encoder import sage_matrix
from sage_bms.codes.core.forms import BlockForm
from sage_bms.codes.core.registration import give_tables
from sage_bms.codes.core.symbols import Symbols, field_with_modulus
from sage_bms.codes.families.bch.decoder import SystematicBCHDecoder
from sage_bms.codes.families.bch.design import Design, parity_sizes
from sage_bms.codes.families.bch.packed_form import PackedForm, is_packed
from sage_bms.codes.lists.alternant import AlternantListDecoder
from sage_bms.kernels.arithmetic import arithmetic
from sage_bms.kernels.confinement import cached_property

_LARGEST_DEGREE = 16

#: The moduli that Linux and bchlib take by default, by their degrees.
_FLASH_MODULI = dict(
    enumerate([0x25, 0x43, 0x83, 0x11D, 0x211, 0x409, 0x805, 0x1053, 0x201B, 0x402B, 0x8003], 5)
)

#: ETSI EN 302 307-1, Tables 5 and 6: the modulus of each kind of frame, and the lengths for each rate.
_DVB_S2 = {
    "normal": (0x1002D, {
        "1/4": (16200, 16008), "1/3": (21600, 21408), "2/5": (25920, 25728), "1/2": (32400, 32208),
        "3/5": (38880, 38688), "2/3": (43200, 43040), "3/4": (48600, 48408), "4/5": (51840, 51648),
        "5/6": (54000, 53840), "8/9": (57600, 57472), "9/10": (58320, 58192),
    }),
    "short": (0x402B, {
        "1/4": (3240, 3072), "1/3": (5400, 5232), "2/5": (6480, 6312), "1/2": (7200, 7032),
        "3/5": (9720, 9552), "2/3": (10800, 10632), "3/4": (11880, 11712), "4/5": (12600, 12432),
        "5/6": (13320, 13152), "8/9": (14400, 14232),
    }),
}  # fmt: skip


def _root_field(n: int, field_size: int | None, modulus: int | Polynomial | None) -> Field:
    r"""Return the field of this size, or of this modulus, or else the least with `n` nonzero elements."""
    if field_size is not None:
        size = read_integer("field_size", field_size)
    elif isinstance(modulus, Polynomial):
        size = 1 << max(modulus.degree(), 0)
    elif modulus is not None:
        size = 1 << read_count("the modulus", modulus, 1).bit_length() - 1
    else:
        size = 1 << n.bit_length()
    if size < 4 or size & size - 1:
        raise ValueError(f"the field of the roots must have 4, 8, 16, ... elements, not {size}")
    if size > 1 << _LARGEST_DEGREE:
        raise ValueError(f"the roots must lie in a field of at most 2^{_LARGEST_DEGREE} elements, not {size}")
    return field_with_modulus(size, modulus)


def _radius(n: int, k: int, order: int) -> int | None:
    return dict(takewhile(lambda pair: pair[0] <= n - k, parity_sizes(order))).get(n - k)


def _no_such_code(n: int, k: int, field: Field, order: int) -> ValueError:
    near = sorted((n - r for r, _ in parity_sizes(order) if r < n), key=lambda size: abs(size - k))[:2]
    text = f"no BCH code with roots in GF({field.order()}) has n - k = {n - k} parity bits"
    if near:
        text += f"; at length {n}, k can be {' or '.join(map(str, sorted(near)))}"
    if sizes := [2**m for m in range(n.bit_length(), _LARGEST_DEGREE + 1) if _radius(n, k, 2**m - 1)]:
        text += f"; there is one with field_size={' or '.join(map(str, sizes))}"
    return ValueError(text)


class SystematicBCHCode(BlockMethods, BaseCode):
    r"""
    The narrow-sense binary BCH code whose words are a message followed by its parity.

    A word, read as a polynomial with the highest power first, vanishes at `a, a^2, \dots, a^{2t}`,
    where `a` is the root of the modulus. The radius `t` follows from the lengths.

    The methods for blocks and streams take lists, arrays or vectors of bits, or *packed* bytes with the
    first bit highest. The bits that fill the last byte are ignored. Places count bits in either form.

    INPUT:

    - ``n``, ``k`` -- the numbers of bits in a block and in its message. A code with ``n`` below the
      order of `a` is shortened: the zeros that would lead it are not sent
    - ``field_size`` -- that of the field of `a`, a power of 2 up to `2^{16}`;
      by default that of the modulus, or else the least that exceeds ``n``
    - ``modulus`` -- the field's irreducible polynomial, or the integer whose bits are its coefficients;
      by default Conway's

    EXAMPLES::

        sage: from sage_bms import SystematicBCHCode
        sage: C = SystematicBCHCode(250, 202); C
        [250, 202] Systematic BCH Code over GF(2) with designed distance 13
        sage: C.decoder().decoding_radius()
        6

    The format information of a QR symbol, as bits and as bytes::

        sage: C = SystematicBCHCode(15, 5)
        sage: C.encode_block([0, 0, 1, 0, 1])
        [0, 0, 1, 0, 1, 0, 0, 1, 1, 0, 1, 1, 1, 0, 0]
        sage: C.encode_block(bytes([0b00101000])).hex()
        '29b8'
    """

    #: The call of the preset that made this code, if that packs its blocks in a way of its own.
    _preset: methodcaller | None = None
    _is_even = False

    def __init__(
        self, n: int, k: int, field_size: int | None = None, modulus: int | Polynomial | None = None
    ) -> None:
        n, k = read_integer("n", n), read_integer("k", k)
        if not 1 <= k < n:
            raise ValueError(f"the lengths must satisfy 1 <= k < n, but n = {n} and k = {k}")
        field = _root_field(n, field_size, modulus)
        if (order := int(field.gen().multiplicative_order())) < n:
            raise ValueError(
                f"the root of {field.modulus()} has order {order}, which is less than the length {n}"
            )
        if (radius := _radius(n, k, order)) is None:
            raise _no_such_code(n, k, field, order)
        super().__init__(GF(2), Integer(n), "MessageFirst", "BMS")
        self._dimension, self._design, self._block_bytes = Integer(k), Design(field, n, radius), -(-n // 8)
        self._arguments = n, k, int(field.order()), modulus_as_integer(field)

    @classmethod
    def pocsag(cls) -> "SystematicBCHCode":
        r"""
        Return the code of POCSAG pagers (ITU-R M.584).

        The 32nd bit of a packed block is written as the standard's even parity, and ignored when it is read.

        EXAMPLES::

            sage: from sage_bms import SystematicBCHCode
            sage: SystematicBCHCode.pocsag().encode_block(bytes.fromhex("7a89c0")).hex()  # the idle word
            '7a89c197'
        """
        code = cls(31, 21, modulus=0x25)
        code._preset, code._is_even = methodcaller("pocsag"), True
        return code

    @classmethod
    def dvb_s2(cls, rate: object, frame: str = "normal") -> "SystematicBCHCode":
        r"""
        Return the outer code of DVB-S2 (ETSI EN 302 307-1), whose message is one baseband frame.

        INPUT:

        - ``rate`` -- the name of the inner LDPC code, a fraction or a string such as ``"3/4"``
        - ``frame`` -- (default: ``"normal"``) ``"normal"`` or ``"short"``, for 64800 or 16200 coded bits

        EXAMPLES::

            sage: from sage_bms import SystematicBCHCode
            sage: SystematicBCHCode.dvb_s2(1/2, "short")
            [7200, 7032] Systematic BCH Code over GF(2) with designed distance 25
        """
        if frame not in _DVB_S2:
            raise ValueError(f"frame must be 'normal' or 'short', not {frame!r}")
        modulus, lengths = _DVB_S2[frame]
        for name, (n, k) in lengths.items():
            above, below = map(int, name.split("/"))
            if str(rate) == name or (isinstance(rate, float) and rate == above / below):
                return cls(n, k, modulus=modulus)
        raise ValueError(f"the rates of {frame} frames are {', '.join(lengths)}, not {rate!r}")

    @classmethod
    def flash(cls, page_bytes: int, t: int, modulus: int | Polynomial | None = None) -> "SystematicBCHCode":
        r"""
        Return the code with which Linux and ``bchlib`` protect a page of flash memory.

        A packed block is the page and then ``bchlib``'s ``ecc``, whose length is that for `mt` bits.

        INPUT:

        - ``page_bytes`` -- the number of bytes that are protected together
        - ``t`` -- how many wrong bits are corrected
        - ``modulus`` -- ``bchlib``'s ``prim_poly``, of degree `m`; by default its own
          for the least `m` with ``8 * page_bytes + m * t < 2^m``

        EXAMPLES::

            sage: from sage_bms import SystematicBCHCode
            sage: C = SystematicBCHCode.flash(512, 8); C
            [4200, 4096] Systematic BCH Code over GF(2) with designed distance 17
            sage: len(C.encode_block(bytes(512)))
            525
        """
        k, t = 8 * read_count("page_bytes", page_bytes, 1), read_count("t", t, 1)
        if modulus is None:
            m = next((m for m in range(5, _LARGEST_DEGREE) if k + m * t < 2**m), _LARGEST_DEGREE)
            field = _root_field(k, 2**m, _FLASH_MODULI.get(m))
        else:
            field = _root_field(k, None, modulus)
        order, digits = int(field.gen().multiplicative_order()), modulus_as_integer(field)
        n = k + next((r for r, radius in parity_sizes(order) if radius >= t), order)
        if n > order:
            raise ValueError(
                f"{k // 8} bytes and the parity for {t} errors do not fit in a block of {order} bits"
            )
        code = cls(n, k, modulus=digits)
        code._block_bytes = -(-(k + int(field.degree()) * t) // 8)
        code._preset = methodcaller("flash", k // 8, t, digits)
        return code

    def __reduce__(self) -> tuple[object, ...]:
        return (self._preset, (type(self),)) if self._preset else (type(self), self._arguments)

    def _repr_(self) -> str:
        return (
            f"[{self.length()}, {self.dimension()}] Systematic BCH Code over GF(2) "
            f"with designed distance {self.designed_distance()}"
        )

    def _latex_(self) -> str:
        return (
            rf"[{self.length()}, {self.dimension()}] \text{{ Systematic BCH Code over }} \Bold{{F}}_{{2}} "
            rf"\text{{ with designed distance }} {self.designed_distance()}"
        )

    def _bch_design(self) -> Design:
        return self._design

    def _equals(self, other: AbstractLinearCode) -> bool:
        if isinstance(other, SystematicBCHCode):
            return np.array_equal(self._design.generator, other._design.generator)
        return super()._equals(other)

    def _syndrome_scalars(self, word: Array) -> Array:
        k, encoded = self._design.k, self.decoder("BMS")._encode_block(word[None, : self._design.k])[0]
        return arithmetic(GF(2)).sub(word[k:], encoded[k:])

    @cached_property
    def _form(self) -> BlockForm:
        return BlockForm(self.decoder("BMS"), Symbols(arithmetic(GF(2)), None))

    @cached_property
    def _packed_form(self) -> PackedForm:
        return PackedForm(self.decoder("BMS"), self._block_bytes, self._is_even)

    @cached_property
    def _whole_bytes_form(self) -> PackedForm:
        r"""That of the code shortened until its messages are whole bytes."""
        n, k, *field = self._arguments
        if self._is_even:  # words off the air would be taken for those of the shortened code
            raise ValueError(
                "POCSAG's words of 21 bits make no stream of bytes: give decode_blocks a row of 4 bytes "
                "for each word, or encode_blocks one of 3"
            )
        if k < 8:
            raise ValueError(f"a message of {k} bits holds no byte: give the stream as a list of bits")
        return (SystematicBCHCode(n - k % 8, k - k % 8, *field) if k % 8 else self)._packed_form

    def _form_of(self, data: WordLike | BatchLike, is_message: bool) -> BlockForm:
        n, k = self._arguments[:2]
        sizes = (k, -(-k // 8)) if is_message else (n, self._block_bytes)
        return self._packed_form if is_packed(data, *sizes) else self._form

    def _stream_form(self, is_bytes: bool) -> BlockForm:
        return self._whole_bytes_form if is_bytes else self._form

    def designed_distance(self) -> Integer:
        r"""
        Return `2t + 1`, which bounds the minimum distance from below.

        EXAMPLES::

            sage: from sage_bms import SystematicBCHCode
            sage: SystematicBCHCode(31, 11).designed_distance()
            11
        """
        return Integer(2 * self._design.radius + 1)

    def generator_polynomial(self) -> Polynomial:
        r"""
        Return the polynomial that divides every codeword, read with its highest power first.

        EXAMPLES::

            sage: from sage_bms import SystematicBCHCode
            sage: SystematicBCHCode.pocsag().generator_polynomial()
            x^10 + x^9 + x^8 + x^6 + x^5 + x^3 + 1
        """
        return GF(2)["x"](self._design.generator[::-1].tolist())

    @cached_method
    def parity_check_matrix(self) -> SageMatrix:
        r"""
        Return the matrix that takes a word to its remainder by the generator, with the highest power first.

        EXAMPLES::

            sage: from sage_bms import SystematicBCHCode
            sage: SystematicBCHCode(7, 4).parity_check_matrix()
            [1 1 1 0 1 0 0]
            [0 1 1 1 0 1 0]
            [1 1 0 1 0 0 1]
        """
        A, low = arithmetic(GF(2)), self._design.generator[1:]
        columns = np.zeros((self._design.n, len(low)), np.uint8)
        columns[-1, -1] = 1
        for column, lower in zip(columns[-2::-1], columns[:0:-1], strict=True):
            column[:-1] = lower[1:]
            if lower[0]:
                column ^= low
        return sage_matrix(A, A.from_integers(columns.T))


give_tables(
    SystematicBCHCode,
    {"MessageFirst": MessageFirstEncoder},
    {"BMS": SystematicBCHDecoder, "List": AlternantListDecoder},
)
