r"""
Reduced Gröbner bases and normal forms, by whichever engine suits the input.
"""

from collections.abc import Iterable, Sequence
from contextlib import suppress

from sage.rings.rational_field import QQ

from sage_bms._types import (
    Field,
)
from sage_bms.groebner.buchberger import buchberger, divide_vector, interreduce, leading_term
from sage_bms.groebner.f4 import f4_basis, f4_remainders, has_kernel
from sage_bms.groebner.forms import Sparse
from sage_bms.groebner.grading import degree_first, leading_grading
from sage_bms.groebner.rational import is_likely_to_swell, rational_basis
from sage_bms.groebner.rational_division import integral, rational_remainders
from sage_bms.groebner.row_reduction import row_basis, row_remainders
from sage_bms.groebner.singular import is_native_order, is_singular_field, singular_basis
from sage_bms.kernels.arithmetic import arithmetic
from sage_bms.kernels.loader import compiled
from sage_bms.monomials.module_order import ModuleOrder, Vector

ALGORITHMS = ("buchberger", "f4", "singular", "row_reduction")


class _Basis(list):
    r"""A basis that keeps the kernel's form of itself, for :func:`normal_forms`."""

    def __init__(self, members: list[Vector], order: ModuleOrder, sparse: Sparse | None = None) -> None:
        super().__init__(members)
        self.members, self.order, self.sparse = members, order, sparse

    def __reduce__(self) -> tuple[object, ...]:
        return list, (self[:],)


def _is_modular(field: Field) -> bool:
    return field is QQ and compiled("f4") is not None


def _is_wide(field: Field, vectors: Sequence[Vector], order: ModuleOrder) -> bool:
    r"""In one variable, row reduction pays for each step and entry, but F4 for the square of the degree."""
    suits = order.rank >= 4 and leading_grading(order) is not None and has_kernel(field)
    return suits and all(a[0] <= 512 for v in vectors for _, a in v)


def default_algorithm(field: Field, vectors: Sequence[Vector], order: ModuleOrder) -> str:
    r"""
    Return the engine that is tried first for some nonzero vectors.

    EXAMPLES::

        sage: from sage_bms.groebner.basis import default_algorithm
        sage: from sage_bms.monomials.module_order import ModuleOrder
        sage: lex = ModuleOrder(1, [(1, 0), (0, 1)], [(0, 0)])
        sage: fields = GF(256), GF(2^20), GF(2^89 - 1)
        sage: [default_algorithm(F, [{(0, (1, 1)): F(1)}, {(0, (0, 2)): F(1)}], lex) for F in fields]
        ['f4', 'singular', 'buchberger']
    """
    if len(vectors) <= 1:
        return "buchberger"
    if order.variables == 1:
        return "f4" if _is_wide(field, vectors, order) else "row_reduction"
    if has_kernel(field):
        return "f4"
    if _is_modular(field) and (not is_native_order(order) or is_likely_to_swell(vectors, order)):
        return "f4"
    return "singular" if is_singular_field(field) else "buchberger"


def _check(field: Field, order: ModuleOrder, algorithm: str) -> None:
    if algorithm not in ALGORITHMS:
        names = ", ".join(map(repr, ALGORITHMS))
        raise ValueError(f"algorithm must be None or one of {names}, not {algorithm!r}")
    if algorithm == "row_reduction" and order.variables != 1:
        raise ValueError(f"row reduction needs a ring in one variable, not in {order.variables}")
    if algorithm == "f4" and not (has_kernel(field) or _is_modular(field)):
        raise ValueError(f"F4 needs the compiled kernel, which does not compute in {field}")
    if algorithm == "singular" and not is_singular_field(field):
        raise ValueError(f"Singular does not compute in {field}")


def _run(field: Field, vectors: Sequence[Vector], order: ModuleOrder, algorithm: str) -> _Basis:
    if not vectors or algorithm == "buchberger":
        steering = degree_first(vectors, order) if len(vectors) > 1 else order
        return _Basis(interreduce(buchberger(vectors, steering), order), order)
    if algorithm != "f4":
        engine = singular_basis if algorithm == "singular" else row_basis
        return _Basis(engine(field, vectors, order), order)
    if field is QQ:
        members, integers = rational_basis(vectors, order)
        return _Basis(members, order, integers)
    sparse = f4_basis(field, vectors, order)
    return _Basis(sparse.vectors(arithmetic(field).decode), order, sparse)


def reduced_basis(
    field: Field, vectors: Iterable[Vector], order: ModuleOrder, algorithm: str | None = None
) -> list[Vector]:
    r"""
    Return the reduced monic Gröbner basis of the span of ``vectors``, by descending leading term.

    INPUT:

    - ``field`` -- the exact field of the coefficients
    - ``vectors`` -- dictionaries, which may be empty
    - ``order`` -- a :class:`~sage_bms.monomials.module_order.ModuleOrder`
    - ``algorithm`` -- ``"buchberger"``, ``"f4"``, ``"singular"`` or ``"row_reduction"``, which raise
      ``OverflowError`` past their limits; or ``None``, which has no limits

    EXAMPLES::

        sage: from sage_bms.groebner.basis import normal_forms, reduced_basis
        sage: from sage_bms.monomials.module_order import ModuleOrder
        sage: F, top = GF(5), ModuleOrder(2, [(1, 1), (1, 0)], [(0, 0), (0, 0)])
        sage: f = {(0, (1, 0)): F(2), (1, (0, 0)): F(1)}       # (2x, 1)
        sage: g = {(0, (0, 1)): F(1)}                          # (y, 0)
        sage: basis = reduced_basis(F, [f, g], top); basis
        [{(0, (1, 0)): 1, (1, (0, 0)): 3}, {(0, (0, 1)): 1}, {(1, (0, 1)): 1}]
        sage: normal_forms(F, [{(0, (2, 0)): F(1)}], basis, top)
        [{(1, (1, 0)): 2}]
    """
    vectors = list(filter(None, vectors))
    if algorithm is not None:
        _check(field, order, algorithm)
        return _run(field, vectors, order, algorithm)
    with suppress(OverflowError):
        return _run(field, vectors, order, default_algorithm(field, vectors, order))
    return _run(field, vectors, order, "buchberger")


def sparse_basis(field: Field, basis: Sequence[Vector], order: ModuleOrder) -> Sparse:
    r"""Return a basis in the kernel's form, with descending terms; over the rationals, without denominators."""
    if not (isinstance(basis, _Basis) and basis.order == order and basis.members == basis):
        basis = _Basis(list(filter(None, basis)), order)
    if basis.sparse is None and field is QQ:
        basis.sparse = integral(basis, order)[0]
    if basis.sparse is None:
        basis.sparse = Sparse.of_vectors(basis, order, arithmetic(field).encode).descending(order)
    return basis.sparse


def normal_forms(
    field: Field, vectors: Iterable[Vector], basis: Sequence[Vector], order: ModuleOrder
) -> list[Vector]:
    r"""
    Return the remainder of each of ``vectors`` by the Gröbner basis ``basis``.

    It is fastest for many vectors at once, and for the very list that :func:`reduced_basis` returned.
    """
    vectors, members = list(vectors), list(filter(None, basis))
    if not members or not any(vectors):
        return [dict(vector) for vector in vectors]
    with suppress(OverflowError):
        if order.variables == 1 and not _is_wide(field, [*vectors, *members], order):
            return row_remainders(field, vectors, members, order)
        if has_kernel(field):
            return f4_remainders(field, vectors, sparse_basis(field, basis, order), order)
        if _is_modular(field):
            return rational_remainders(vectors, sparse_basis(field, basis, order), order)
    leads = [leading_term(g, order) for g in members]
    return [divide_vector(vector, members, order, leads)[1] for vector in vectors]
