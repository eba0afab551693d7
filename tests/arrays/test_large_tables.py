"""Tables whose polynomials are long, where the kernel works along sweeps and the checks take a short cut."""

import numpy as np
import pytest
from arrays.array_examples import ring_of
from interruption import interrupted_after
from sage.rings.finite_rings.finite_field_constructor import GF
from sage.rings.rational_field import QQ

from sage_bms import bms, extend_array, vanishing_ideal
from sage_bms.arrays import generation
from sage_bms.arrays.engine import Engine
from sage_bms.arrays.generation import explains, segment_explains
from sage_bms.arrays.schedule import Schedule
from sage_bms.arrays.translator import Translator
from sage_bms.kernels.arithmetic import arithmetic
from sage_bms.monomials.orders import MonomialOrder
from sage_bms.monomials.staircase import exponents_up_to

FIELDS = [GF(2), GF(3), GF(9, "a"), GF(256, "a"), GF(1024, "a"), GF(32003), GF(2**31 - 1), GF(2**64 - 59)]
GRADED = ["deglex", "degrevlex", "weighted", "matrix"]


def drawn(A, rng, shape):
    return rng.integers(int(A.field.order()), size=shape, dtype=A.zeros(0).dtype)


def power_sums(A, points, weights, exponents):
    values = np.tile(weights, (len(exponents), 1))
    for coordinates, column in zip(points.T, exponents.T, strict=True):
        values = A.mul(values, np.array([A.powers(a, column.max() + 1) for a in coordinates]).T[column])
    return A.matmul(values, A.full((len(weights), 1), A.one))[:, 0]


def segment(order, count):
    bound = 1
    while len(exponents := exponents_up_to(order.matrix[0], bound, 10**6)) < count:
        bound += 1
    return exponents[order.argsort(exponents)][:count]


def entries(A, rng, exponents, kind):
    values = drawn(A, rng, len(exponents))
    if kind == "sparse":
        values[rng.random(len(values)) < 0.99] = 0
    elif kind == "late":
        values[: len(values) // 4] = 0
    elif kind == "lattice":
        values[exponents[:, 0] % 2 == 1] = 0
    elif kind != "random":
        points = drawn(A, rng, (len(values) // 7, exponents.shape[1]))
        if kind == "thin":
            points[:, 0] %= 8
        values = power_sums(A, points, drawn(A, rng, len(points)), exponents)
    return values


def summary(state):
    relations = [*enumerate(state.minimal), *state.auxiliary.items()]
    terms = [(k, f, np.lexsort(f.terms.T)) for k, f in relations]
    return state.size, [(k, f.lead, f.terms[i].tobytes(), f.coefficients[i].tobytes()) for k, f, i in terms]


@pytest.mark.parametrize("kind", ["random", "sparse", "late", "lattice", "points", "thin"])
@pytest.mark.parametrize("field", FIELDS, ids=lambda F: f"GF({F.order()})")
def test_sweeps_change_no_polynomial(field, kind, monkeypatch):
    A, rng = arithmetic(field), np.random.default_rng([int(field.order()) % 1000, len(kind)])
    for variables, order, is_cut in [(2, name, False) for name in GRADED] + [
        (3, "degrevlex", False),
        (2, "deglex", True),
    ]:
        order = MonomialOrder.of_ring(ring_of(field, variables, order))
        exponents = segment(order, rng.integers(1000, 2200))
        if is_cut:  # some discrepancies then lack their entries
            exponents = exponents[(exponents < 36).all(axis=1)]
        schedule, values = Schedule.of_exponents(order, exponents), entries(A, rng, exponents, kind)
        assert schedule.sweeps().max() >= 6
        swept = Engine(A, schedule).run(values)
        monkeypatch.setattr(schedule, "sweeps", lambda: None)
        assert summary(swept) == summary(Engine(A, schedule).run(values))


def test_sweeps_make_the_choices_of_the_readable_form():
    field, order = GF(31), MonomialOrder([[1, 1], [1, 0]])
    schedule = Schedule.of_exponents(order, segment(order, 520))
    values = np.random.default_rng(1).integers(31, size=520).tolist()
    found = []
    for A in arithmetic(field, "kernel"), arithmetic(field, "generic"):
        state = Engine(A, schedule).run(A.encode(values))
        found.append([f.vector(A) for f in [*state.minimal, *state.auxiliary.values()]])
    assert found[0] == found[1] and max(map(len, found[0])) > 100


@pytest.mark.parametrize("algorithm", ["kernel", "generic"])
def test_an_engine_with_other_roles_is_the_one_made_anew(algorithm):
    A, order, rng = arithmetic(GF(31), algorithm), MonomialOrder([[1, 1], [1, 0]]), np.random.default_rng(6)
    exponents, values = segment(order, 260), A.encode(rng.integers(31, size=260).tolist())
    roles = np.where(rng.random(260) < 0.2, np.arange(260), -1)
    plain, voting = (Schedule.of_exponents(order, exponents, given) for given in (None, roles))
    derived, fresh = Engine(A, plain).with_roles(voting, 1000).run(values), Engine(A, voting).run(values)
    assert [f.vector(A) for f in derived.minimal] == [f.vector(A) for f in fresh.minimal]
    assert A.decode(derived.symbols) == A.decode(fresh.symbols) != A.decode(values)
    assert Engine(A, plain).with_roles(voting, 5).run(values) is None


def test_one_state_serves_many_long_runs():
    A, order = arithmetic(GF(256, "a")), MonomialOrder([[1, 1], [1, 0]])
    rng, exponents = np.random.default_rng(2), segment(order, 1200)
    engine = Engine(A, Schedule.of_exponents(order, exponents), limit=250)
    rows = np.array([entries(A, rng, exponents, kind) for kind in ("points", "random", "thin", "points")])
    singly = [state.size if (state := engine.run(row)) else -1 for row in rows]
    assert engine.run_many(rows)[0].tolist() == singly and singly[1] == -1 and singly[3] > 100


@pytest.mark.parametrize("order", GRADED)
@pytest.mark.parametrize("field", [GF(256, "a"), GF(32003), GF(65537)], ids=str)
def test_a_large_square_gives_the_ideal_of_its_points_and_goes_on(field, order):
    A, rng, ring = arithmetic(field), np.random.default_rng(3), ring_of(field, 2, order)
    points = np.unique(drawn(A, rng, (300, 2)), axis=0)
    weights, exponents = np.maximum(drawn(A, rng, len(points)), 1), np.argwhere(np.ones((90, 90)))
    whole = power_sums(A, points, weights, exponents).reshape(90, 90)
    result = bms(whole[:70, :70], ring)
    ideal = vanishing_ideal([A.decode(point) for point in points], ring)
    assert result.is_unique() and result.polynomials() == sorted(ideal.groebner_basis())
    assert [A.encode(row).tolist() for row in extend_array(result, None, (90, 90))] == whole.tolist()


@pytest.mark.parametrize("field", [GF(2), GF(5), GF(101), QQ], ids=str)
def test_the_short_cut_gives_the_verdict_of_the_full_check(field, monkeypatch):
    rng, seen, is_groebner = np.random.default_rng(4), set(), generation._is_groebner
    for trial in range(60 if field is QQ else 200):
        variables = 1 + trial % 3
        ring, shape = (
            ring_of(field, variables, GRADED[trial % 4]),
            rng.integers(2, 13 - 2 * variables, variables),
        )
        A, exponents, count = arithmetic(field), np.argwhere(np.ones(shape)), rng.integers(1, 6)
        points, weights = (A.encode(rng.integers(5, size=n).tolist()) for n in (count * variables, count))
        values = A.decode(power_sums(A, points.reshape(count, -1), weights, exponents))
        values[rng.integers(len(values))] += int(rng.integers(2))
        kept = {tuple(a): u for a, u in zip(exponents.tolist(), values, strict=True) if rng.random() < 0.97}
        table = Translator(ring).read([kept or {(0,) * variables: 1}])
        if not len(chosen := table.segment[0]):
            continue
        state, proved = Engine(A, Schedule(table.order, table.cells[chosen])).run(table.values[chosen]), []
        monkeypatch.setattr(
            generation, "_is_groebner", lambda *a, to=proved: to.append(is_groebner(*a)) or to[0]
        )
        verdict = segment_explains(table, state.minimal, state.auxiliary)
        assert verdict == explains(table, state.minimal)
        if any(proved):
            basis = Translator(ring).write(state.minimal)
            assert {f.lm() for f in ring.ideal(basis).groebner_basis()} == {f.lm() for f in basis}
        seen.add((any(proved), verdict))
    assert len(seen) == 4


@pytest.mark.parametrize("order", ["deglex", "degrevlex"])
@pytest.mark.parametrize("curve", ["line", "hyperbola", "none"])
@pytest.mark.parametrize("shape", [(12, 400), (400, 12), (10, 150, 10), (150, 10, 10)], ids=str)
def test_an_oblong_table_is_checked_and_generated_near_its_box(shape, curve, order, monkeypatch):
    A, rng, boxes = arithmetic(GF(32003)), np.random.default_rng(6), []
    ring, points = ring_of(A.field, len(shape), order), drawn(A, rng, (5, len(shape)))
    if curve != "none":
        points[:, 1] = (A.neg if curve == "line" else A.inv)(points[:, 0].copy())
    table = power_sums(A, points, A.full(5, A.one), np.argwhere(np.ones(shape))).reshape(shape)
    monkeypatch.setattr(generation, "check_size", lambda box: boxes.append(np.prod(box)))
    ideal = vanishing_ideal([A.decode(point) for point in points], ring)
    assert bms(table, ring).polynomials() == sorted(ideal.groebner_basis())
    corner = table[(slice(5),) * len(shape)]
    assert A.encode(np.ravel(extend_array(ideal, corner, shape))).tolist() == table.ravel().tolist()
    assert table.size <= max(boxes) < 4 * table.size


def test_an_oblong_box_shows_the_conflict_of_a_set_that_is_no_basis():
    x, y = QQ["x,y"].gens()
    for shape in (6, 6), (100, 6), (6, 100):
        with pytest.raises(ValueError, match=r"conflict at \(1, 2\)"):
            extend_array([x * y - 1, y**2 - 2 * x, x**2 - 3 * y], [[1, 2], [3]], shape)


def test_a_long_run_can_be_interrupted():
    ring, table = GF(65537)["x,y"], np.random.default_rng(5).integers(65537, size=(500, 500))
    with interrupted_after(0.5):
        bms(table, ring)
    assert bms([[1, 2, 4], [3, 6], [9]], ring).polynomials() == [ring("y - 2"), ring("x - 3")]
