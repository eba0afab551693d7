r"""
The Berlekamp--Massey--Sakata algorithm, Gröbner bases of modules, and algebraic decoders.

Importing the package adds its decoders to Sage's codes, and changes nothing else in Sage: its own
codes are ``sage_bms.HermitianCode`` and so on, not members of ``codes``. The main names, each with its own help:

- recurrences: ``guess``, ``bms``, ``guess_relations``, ``extend_array``, ``generating_function``
- submodules, syzygies, resolutions, Ext and Tor: ``PolynomialModule``
- polynomial matrices: ``popov_form``, ``kernel_basis``, ``approximant_basis``, ``interpolant_basis``
- points: ``vanishing_ideal``, ``interpolate``, ``pade``, ``sparse_interpolate``
- Sage's Reed--Solomon, BCH, cyclic, Goppa, Reed--Muller and AG codes: ``C.decoder("BMS")``, ``DecodingError``
- past half the distance: ``C.decoder("List")``, ``C.decoder("Chase")``
- any linear code: ``minimum_distance``, ``weight_distribution``, ``C.decoder("HalfDistance")``
- bytes, as in QR codes, DVB, CCSDS and flash memory: ``SystematicReedSolomonCode``, ``SystematicBCHCode``
- more codes: ``QuasiCyclicCode``, ``AbelianCode``, ``HermitianCode``, ``PolynomialEvaluationCode``,
  ``InterleavedCode``
- error rates: ``simulate``, ``BPSKChannel``, ``plot_error_rates``
- this installation: ``build_info``

EXAMPLES:

The recurrence of a sequence::

    sage: import sage_bms
    sage: sage_bms.bms([0, 1, 1, 2, 3, 5], QQ["x"]).polynomials()
    [x^2 - x - 1]

Two errors corrected, and three reported::

    sage: D = codes.ReedSolomonCode(GF(7), 6, 2).decoder("BMS")
    sage: D.decode_to_code([1, 1, 5, 1, 0, 1])
    (1, 1, 1, 1, 1, 1)
    sage: try:
    ....:     D.decode_to_code([1, 1, 1, 0, 0, 0])
    ....: except sage_bms.DecodingError:
    ....:     print("too many errors")
    too many errors
"""

from sage_bms import _compat

_compat.start_sage()

from sage_bms import _exports, _moved, arrays, codes, groebner, guessing, modules, points, rings, univariate  # noqa: E402

__version__ = "0.1.0"

_EXPORTS = {
    **univariate.EXPORTS,
    **groebner.EXPORTS,
    **modules.EXPORTS,
    **points.EXPORTS,
    **arrays.EXPORTS,
    **guessing.EXPORTS,
    **rings.EXPORTS,
    **codes.EXPORTS,
    "DecodingError": "sage.coding.decoder",
}
__all__ = sorted([*_EXPORTS, "build_info"])
__getattr__ = _exports.lazy_getattr(__name__, _EXPORTS)


def __dir__() -> list[str]:
    return [*__all__, "__version__"]


def build_info() -> dict[str, str | bool | None]:
    r"""
    Return what this installation runs on.

    OUTPUT: a dictionary with the keys

    - ``"version"`` -- the version of the package
    - ``"kernel"`` -- whether the compiled kernels are in use; if not, a warning says once why, and what to do
    - ``"simd"`` -- their instruction set, ``"gfni"``, ``"avx2"``, ``"neon"`` or ``"portable"``, which is the
      processor's best unless the environment variable ``SAGE_BMS_SIMD`` names one; ``None`` without the kernels

    EXAMPLES::

        sage: from sage_bms import build_info
        sage: build_info()
        {'kernel': True, 'simd': '...', 'version': '0.1.0'}
    """
    from sage_bms.kernels.loader import chosen_simd, compiled

    kernel = compiled("field") is not None
    return {"version": __version__, "kernel": kernel, "simd": chosen_simd() if kernel else None}


_moved.install()
codes.register_decoders()
