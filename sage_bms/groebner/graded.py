r"""
Minimal generators of graded modules.
"""

from collections import defaultdict
from collections.abc import Sequence
from contextlib import suppress

from sage.rings.rational_field import QQ

from sage_bms._types import Exponent
from sage_bms.groebner.basis import normal_forms, sparse_basis
from sage_bms.groebner.compiled_complex import CompiledComplex, small_fractions
from sage_bms.groebner.forms import Sparse
from sage_bms.groebner.frame import Frame, combination, leading_terms
from sage_bms.groebner.grading import Grading
from sage_bms.groebner.rational_division import integral
from sage_bms.groebner.resolver import has_engine
from sage_bms.groebner.schreyer import essential_pairs
from sage_bms.kernels.arithmetic import arithmetic
from sage_bms.linear.echelon import Echelon
from sage_bms.monomials.module_order import ModuleOrder, Vector
from sage_bms.monomials.staircase import minus


def _by_s_vectors(
    frame: Frame,
    order: ModuleOrder,
    basis: Sequence[Vector],
    candidates: Sequence[Vector],
    modulo: Sequence[Vector],
) -> list[Vector]:
    r"""
    Return the :func:`minimal_generators` of a module `N`, over any field.

    Reduced by the members of lower degree, a vector of `N` of degree `d` is a
    combination of those of degree `d`, with its coefficients at their leading terms. The S-vectors of
    degree `d` reduce to the combinations that lower degrees generate, so no further basis is computed.
    The members of lower degree need not be a Gröbner basis in degree `d`: any remainder by them will do.
    """
    leads = leading_terms(basis, order)
    degrees = list(map(frame.term_degree, leads))
    pairs, given, offered = defaultdict(list), defaultdict(list), defaultdict(list)
    for i, j, multiple in essential_pairs(leads):
        pairs[frame.term_degree(multiple)].append((i, j, multiple[1]))
    for v in filter(None, modulo):
        given[frame.term_degree(next(iter(v)))].append(v)
    for k, v in enumerate(candidates):
        if v:
            offered[frame.term_degree(next(iter(v)))].append(k)

    def s_vector(i: int, j: int, multiple: Exponent) -> Vector:
        factors = {(i, minus(multiple, leads[i][1])): one, (j, minus(multiple, leads[j][1])): -one}
        return combination(factors, basis)

    one, field, zero, kept = frame.field.one(), arithmetic(frame.field), frame.field.zero(), []
    members = set(map(id, basis))
    for degree in set(degrees).intersection(offered):
        columns = [lead for lead, d in zip(leads, degrees, strict=True) if d == degree]
        lower = [g for g, d in zip(basis, degrees, strict=True) if d < degree]
        known = [s_vector(*pair) for pair in pairs[degree]] + given[degree]
        vectors = [candidates[k] for k in offered[degree]]
        if all(id(v) in members for v in vectors):  # these are reduced already
            rests = normal_forms(frame.field, known, lower, order) + vectors
        else:
            rests = normal_forms(frame.field, known + vectors, lower, order)
        echelon = Echelon(field, len(columns))
        for k, rest in enumerate(rests, -len(known)):
            if rest and echelon.add(field.encode([rest.get(t, zero) for t in columns])) and k >= 0:
                kept.append(offered[degree][k])
    return [candidates[k] for k in sorted(kept)]


def _needed(frame: Frame, order: ModuleOrder, basis: Sequence[Vector], given: Sequence[Vector]) -> list[int]:
    r"""
    Return the places of the vectors that stay in the first level of the kernel's resolution.

    No prime stands in for the rationals, as it might choose others: large fractions raise ``OverflowError``.
    """
    field, scalars = frame.field, arithmetic(frame.field)
    rows = integral(given, order)[0] if field is QQ else Sparse.of_vectors(given, order, scalars.encode)
    rows = sparse_basis(field, basis, order).followed_by(rows)
    words = small_fractions(rows.coefficients) if field is QQ else rows.coefficients
    degrees = [frame.term_degree(next(iter(v))) for v in given]
    frames = CompiledComplex(rows, len(basis), degrees, Grading(frame.algebra.weights, frame.degrees))
    return frames.resolve(scalars.kernel, words, 1, False, False, 1, lambda text: None).chosen


def minimal_generators(
    frame: Frame,
    order: ModuleOrder,
    basis: Sequence[Vector],
    candidates: Sequence[Vector],
    modulo: Sequence[Vector],
) -> list[Vector]:
    r"""
    Return the fewest ``candidates`` that, with ``modulo``, generate the module with reduced ``basis``.

    All vectors are homogeneous. Within a degree, the earlier candidates are preferred.
    """
    if not any(candidates):
        return []
    modulo = list(filter(None, modulo))
    given = [*modulo, *filter(None, candidates)]
    if has_engine(frame.field):
        with suppress(OverflowError):
            return [given[k] for k in _needed(frame, order, basis, given) if k >= len(modulo)]
    return _by_s_vectors(frame, order, basis, candidates, modulo)
