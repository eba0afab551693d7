r"""
Reed--Solomon codes as the standards send them.

EXAMPLES::

    sage: from sage_bms import SystematicReedSolomonCode
    sage: C = SystematicReedSolomonCode(15, 11)
    sage: block = C.encode_block(b"hello world")
    sage: C.decode_block(b"jello wor1d" + block[11:])
    b'hello world'
"""

from operator import methodcaller

import numpy as np
from sage.coding.grs_code import GeneralizedReedSolomonCode
from sage.misc.cachefunc import cached_method
from sage.misc.latex import latex
from sage.structure.parent import Parent

from sage_bms._arguments.elements import modulus_as_integer
from sage_bms._arguments.integers import read_count, read_integer
from sage_bms._compat import class_coders
from sage_bms._types import Array, Polynomial
from sage_bms.codes.core.blocks import BlockMethods, MessageFirstEncoder
from sage_bms.codes.core.forms import BlockForm
from sage_bms.codes.core.registration import give_tables
from sage_bms.codes.core.symbols import Symbols, field_with_modulus
from sage_bms.codes.families.reed_solomon.base import ReedSolomonBase
from sage_bms.codes.families.reed_solomon.byte_form import ByteForm
from sage_bms.codes.families.reed_solomon.systematic_coders import (
    MessageFirstDecoder,
    MessageFirstErasureDecoder,
)
from sage_bms.kernels.arithmetic import arithmetic
from sage_bms.kernels.confinement import cached_property
from sage_bms.univariate.polynomials import from_roots, lagrange_weights

#: The misdecode protection codewords of ISO/IEC 18004, Table 9, by the lengths of a block and its message.
_QR_RESERVED = {
    **{(5, 3): 2, (10, 5): 3, (10, 4): 2, (17, 11): 2, (24, 16): 2},  # M1, M2-L, M2-M, M3-L, M4-L
    **{(26, 19): 3, (26, 16): 2, (26, 13): 1, (26, 9): 1, (44, 34): 2, (70, 55): 1},  # 1-L to 1-H, 2-L, 3-L
}

_AZTEC_MODULI = {16: 0x13, 64: 0x43, 256: 0x12D, 1024: 0x409, 4096: 0x1069}


class SystematicReedSolomonCode(BlockMethods, ReedSolomonBase):
    r"""
    The Reed--Solomon code whose words are a message followed by its parity.

    A word, read as a polynomial with the highest power first, vanishes at
    ``generator^(root_step * (first_root + i))`` for `0 \le i < n - k`. Integers stand for
    the field elements and polynomials whose coefficients are their base-`p` digits.

    INPUT:

    - ``n``, ``k`` -- the lengths of a block and of its message. A code with ``n`` below the
      order of ``generator^root_step`` is shortened: the zeros that would lead it are not sent
    - ``field_size`` -- (default: 256) a prime power
    - ``modulus`` -- the field's irreducible polynomial, or the integer for it;
      by default Conway's, ``0x11d`` for 256 elements
    - ``generator`` -- by default the root of the modulus; in a prime field, the least primitive root
    - ``first_root``, ``root_step`` -- (default: 0 and 1) integers
    - ``dual_basis`` -- (default: ``False``) whether blocks hold their bytes in the dual basis of CCSDS,
      where bit `7 - j` of the byte for `z` is the trace of ``z * generator^(117 j)``. This concerns the
      integers of the methods named after blocks; vectors and decoders deal in the field's own elements
    - ``unsent`` -- (default: 0) how many symbols at the end of the parity are not sent. The code is
      punctured there: its blocks have ``n - unsent`` symbols, and its distance is less by as many

    EXAMPLES:

    The example of the Data Matrix standard, ISO/IEC 16022::

        sage: from sage_bms import SystematicReedSolomonCode
        sage: C = SystematicReedSolomonCode(8, 3, modulus=0x12d, first_root=1); C
        [8, 3, 6] Systematic Reed-Solomon Code over GF(256)
        sage: C.encode_block([142, 164, 186])
        [142, 164, 186, 114, 25, 5, 88, 102]
        sage: C == SystematicReedSolomonCode.data_matrix(8, 3)
        True

    It is one of Sage's generalized Reed--Solomon codes::

        sage: C = SystematicReedSolomonCode(6, 2, field_size=7)
        sage: word = C.encode(vector(GF(7), [1, 2])); word
        (1, 2, 5, 5, 1, 0)
        sage: word[0] = 0
        sage: C.decode_to_message(word), C.decode_to_message(word, "Gao")
        ((1, 2), (1, 2))
    """

    #: How many parity symbols serve only to detect errors.
    _reserved = 0

    def __init__(
        self,
        n: int,
        k: int,
        field_size: int = 256,
        modulus: int | Polynomial | None = None,
        generator: int | None = None,
        first_root: int = 0,
        root_step: int = 1,
        dual_basis: bool = False,
        unsent: int = 0,
    ) -> None:
        if any(isinstance(argument, Parent) for argument in (n, k, field_size)):
            raise TypeError(
                "the arguments are integers, with the field's size after the lengths, unlike those of "
                "codes.ReedSolomonCode: write SystematicReedSolomonCode(n, k, field_size, modulus)"
            )
        n, k, field_size = read_integer("n", n), read_integer("k", k), read_integer("field_size", field_size)
        first_root, root_step = read_integer("first_root", first_root), read_integer("root_step", root_step)
        if not 1 <= k <= n:
            raise ValueError(f"the lengths must satisfy 1 <= k <= n, but n = {n} and k = {k}")
        unsent = read_count("unsent", unsent, 0, n - k)
        if n >= field_size > 1:
            raise ValueError(
                f"a block over GF({field_size}) holds at most {field_size - 1} symbols, not {n}; "
                "the arguments are n, k and field_size, in this order"
            )
        field = field_with_modulus(field_size, modulus)
        A = arithmetic(field)
        if generator is None:
            default = field.gen() if field.degree() > 1 else field.multiplicative_generator()
            generator = int(A.to_integers(A.encode([default]))[0])
        generator = read_integer("the generator", generator)
        if not 0 < generator < field_size:
            raise ValueError(
                f"the generator must lie between 1 and {field_size - 1}, and {generator} does not"
            )
        ratio = A.power(A.scalar(generator), root_step)
        powers = A.powers(ratio, n)
        if len(ones := np.flatnonzero(powers == powers[:1])) > 1:
            raise ValueError(f"generator^root_step has order {ones[1]}, which is less than the length {n}")
        self._symbols = Symbols(A, generator if dual_basis else None)
        points, first = powers[::-1], first_root % (field_size - 1)
        multipliers = A.mul(lagrange_weights(A, points), A.power(points, -first))
        super().__init__(field, points[: n - unsent].copy(), k, multipliers[: n - unsent])
        self._default_encoder_name, self._default_decoder_name = "MessageFirst", "BMS"
        self._roots = A.mul(powers[: n - k], A.power(ratio, first))
        self._arguments = (
            n,
            k,
            field_size,
            modulus_as_integer(field),
            generator,
            first_root,
            root_step,
            bool(dual_basis),
            *([unsent] if unsent else []),
        )

    @classmethod
    def qr(cls, n: int, k: int, protect: bool = False) -> "SystematicReedSolomonCode":
        r"""
        Return the code of one block of a QR or Micro QR symbol (ISO/IEC 18004).

        INPUT:

        - ``n``, ``k`` -- the lengths of the block and of its message
        - ``protect`` -- (default: ``False``) whether to keep the `p` parity symbols that the standard
          reserves in small symbols against misdecoding. Then `e` errors and `s` erasures are corrected
          only if `2e + s \le n - k - p`, and where `p > 0` the only decoder is ``"BMS"``

        EXAMPLES::

            sage: from sage_bms import SystematicReedSolomonCode
            sage: message = bytes.fromhex("10200c566180ec11ec11ec11ec11ec11")
            sage: SystematicReedSolomonCode.qr(26, 16).encode_block(message)[16:].hex()
            'a524d4c1ed36c7872c55'
            sage: [SystematicReedSolomonCode.qr(26, 16, p).decoder().decoding_radius() for p in (False, True)]
            [5, 4]
        """
        code = cls(n, k, modulus=0x11D)
        if protect and (reserved := _QR_RESERVED.get((int(n), int(k)))):
            code._reserved, code._registered_decoders = reserved, {"BMS": MessageFirstDecoder}
        return code

    @classmethod
    def data_matrix(cls, n: int, k: int) -> "SystematicReedSolomonCode":
        r"""
        Return the code of one block of a Data Matrix ECC 200 symbol (ISO/IEC 16022).

        INPUT:

        - ``n``, ``k`` -- the lengths of the block and of its message

        EXAMPLES::

            sage: from sage_bms import SystematicReedSolomonCode
            sage: SystematicReedSolomonCode.data_matrix(8, 3).encode_block([142, 164, 186])
            [142, 164, 186, 114, 25, 5, 88, 102]
        """
        return cls(n, k, modulus=0x12D, first_root=1)

    @classmethod
    def aztec(cls, n: int, k: int, field_size: int) -> "SystematicReedSolomonCode":
        r"""
        Return a code of the Aztec symbols (ISO/IEC 24778).

        INPUT:

        - ``n``, ``k`` -- the lengths of the block and of its message
        - ``field_size`` -- 16 for the mode message, and 64, 256, 1024 or 4096 for the data

        EXAMPLES::

            sage: from sage_bms import SystematicReedSolomonCode
            sage: SystematicReedSolomonCode.aztec(7, 2, 16).encode_block([5, 6])
            [5, 6, 3, 2, 11, 11, 7]
        """
        if field_size not in _AZTEC_MODULI:
            raise ValueError(f"Aztec's fields have 16, 64, 256, 1024 or 4096 elements, not {field_size}")
        return cls(n, k, field_size, _AZTEC_MODULI[field_size], first_root=1)

    @classmethod
    def pdf417(cls, n: int, k: int) -> "SystematicReedSolomonCode":
        r"""
        Return the code of a PDF417 symbol (ISO/IEC 15438); its level `s` has `n - k = 2^{s+1}`.

        INPUT:

        - ``n``, ``k`` -- the lengths of the block and of its message

        EXAMPLES::

            sage: from sage_bms import SystematicReedSolomonCode
            sage: SystematicReedSolomonCode.pdf417(9, 5).encode_block([5, 453, 178, 121, 239])
            [5, 453, 178, 121, 239, 452, 327, 657, 619]
        """
        return cls(n, k, 929, generator=3, first_root=1)

    @classmethod
    def dvb(cls, n: int = 204, k: int = 188) -> "SystematicReedSolomonCode":
        r"""
        Return the outer code of DVB-T, -S and -C, which protects one MPEG transport packet.

        INPUT:

        - ``n``, ``k`` -- (default: 204 and 188) the lengths of the block and of its message

        EXAMPLES::

            sage: from sage_bms import SystematicReedSolomonCode
            sage: SystematicReedSolomonCode.dvb()
            [204, 188, 17] Systematic Reed-Solomon Code over GF(256)
        """
        return cls(n, k, modulus=0x11D)

    @classmethod
    def ccsds(cls, n: int = 255, k: int = 223, dual_basis: bool = True) -> "SystematicReedSolomonCode":
        r"""
        Return a code of CCSDS 131.0-B, with 32 or 16 parity bytes; a smaller ``n`` is its virtual fill.

        INPUT:

        - ``n``, ``k`` -- (default: 255 and 223) the lengths of the block and of its message
        - ``dual_basis`` -- (default: ``True``) whether bytes are in the dual basis, as the standard
          sends them; many small satellites send the conventional one

        EXAMPLES::

            sage: from sage_bms import SystematicReedSolomonCode
            sage: SystematicReedSolomonCode.ccsds()
            [255, 223, 33] Systematic Reed-Solomon Code over GF(256) in the dual basis
        """
        n, k = read_integer("n", n), read_integer("k", k)
        if n - k not in (16, 32):
            raise ValueError(f"the CCSDS codes have 16 or 32 parity bytes, not {n - k}")
        return cls(n, k, modulus=0x187, first_root=128 - (n - k) // 2, root_step=11, dual_basis=dual_basis)

    def __reduce__(self) -> tuple[object, ...]:
        if self._reserved:
            return methodcaller("qr", *self._arguments[:2], protect=True), (type(self),)
        return type(self), self._arguments

    def _equals(self, other: GeneralizedReedSolomonCode) -> bool:
        # Codes that decode to different radii must not be one key of a dictionary or of Sage's caches.
        if isinstance(other, SystematicReedSolomonCode) and self._reserved != other._reserved:
            return False
        return super()._equals(other)

    def _repr_(self) -> str:
        field = f"GF({self.base_field().order()})"
        return f"{self._parameters()} Systematic Reed-Solomon Code over {field}{self._remark()}"

    def _latex_(self) -> str:
        name = (
            rf"{self._parameters()} \text{{ Systematic Reed-Solomon Code over }} {latex(self.base_field())}"
        )
        return rf"{name} \text{{{self._remark()}}}" if self._remark() else name

    def _remark(self) -> str:
        if self._reserved:
            return " with misdecode protection"
        return " in the dual basis" if self._symbols.to_sent else ""

    def _parameters(self) -> list[int]:
        return [self.length(), self.dimension(), self.minimum_distance()]

    def _coder(self) -> MessageFirstDecoder:
        return self.decoder("BMS")

    @cached_property
    def _form(self) -> BlockForm:
        return (BlockForm if self._coder()._parity_pattern is None else ByteForm)(
            self._coder(), self._symbols
        )

    def _syndrome_scalars(self, word: Array) -> Array:
        return self._coder()._syndromes(word[None])[0]

    def _reserved_checks(self) -> int:
        return self._reserved

    @cached_method
    def generator_polynomial(self) -> Polynomial:
        r"""
        Return the monic polynomial that divides every codeword, read with its highest power first.

        Any parity that is not sent counts here as a part of the codeword.

        EXAMPLES::

            sage: from sage_bms import SystematicReedSolomonCode
            sage: SystematicReedSolomonCode.pdf417(9, 5).generator_polynomial()
            x^4 + 809*x^3 + 723*x^2 + 568*x + 522
        """
        A = self._symbols.arithmetic
        return self.base_field()["x"](A.decode(from_roots(A, self._roots)))


_ENCODERS, _DECODERS = class_coders(GeneralizedReedSolomonCode)
give_tables(
    SystematicReedSolomonCode,
    {**_ENCODERS, "MessageFirst": MessageFirstEncoder},
    {**_DECODERS, "BMS": MessageFirstDecoder, "ErrorErasure": MessageFirstErasureDecoder},
)
