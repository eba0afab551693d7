"""Jensen's bound, and the bound and the decoder from groups of blocks."""

import pickle
from collections import defaultdict
from itertools import product
from random import Random

import pytest
from codes.families.quasi_cyclic.quasi_cyclic_samples import circulant_matrix, polynomial, small_codes
from sage.misc.misc_c import prod
from sage.modules.free_module_element import vector
from sage.rings.finite_rings.finite_field_constructor import GF

from sage_bms import QuasiCyclicCode
from sage_bms.codes.families.quasi_cyclic import jensen
from sage_bms.codes.families.quasi_cyclic.groups import best_groups

x = GF(2)["x"].gen()
g = x**4 + x + 1
ROWS = [[g, (x + 1) * g], [0 * g, g * (x**4 + x**3 + x**2 + x + 1)]]


def least_weight(generator):
    return min(word.hamming_weight() for word in generator.row_space() if word)


def jensen_by_definition(code):
    m, parts = int(code.block_size()), [part for part in code.constituents() if part.code.dimension()]
    outer = sorted((least_weight(part.code.generator_matrix()), part.factor) for part in parts)
    checks = [prod(f for _, f in outer[: i + 1]) for i in range(len(outer))]
    inner = [least_weight(circulant_matrix([[(h.parent().gen() ** m - 1) // h]], m)) for h in checks]
    return min(d * e for (d, _), e in zip(outer, inner, strict=True))


def test_jensens_bound_is_that_of_its_definition(monkeypatch):
    codes = [code for _, code in small_codes(40, 1, [(2, 7), (2, 5), (3, 4), (4, 3)]) if code.dimension()]
    assert [code.jensen_bound() for code in codes] == list(map(jensen_by_definition, codes))
    monkeypatch.setattr(jensen, "_LISTING", 0)
    monkeypatch.setattr(jensen, "_SUPPORTS", 0)
    for code in codes:
        assert 1 <= jensen.jensen_bound(code._structure()) <= code.jensen_bound()


def test_a_further_block_keeps_the_bound_and_the_radius():
    rng = Random(2)
    cases = [(ROWS, 15), *((rows, code.block_size()) for rows, code in small_codes(16, 3, [(2, 7), (3, 8)]))]
    for rows, m in cases:
        code, index = QuasiCyclicCode(rows, m), len(rows[0])
        factors = [polynomial(code.polynomial_ring(), rng.choice([0, m, m]), rng) for _ in range(index)]
        place = rng.randint(0, index) if index < 4 else index
        longer = QuasiCyclicCode(
            [
                [*row[:place], sum(f * h for f, h in zip(factors, row, strict=True)), *row[place:]]
                for row in rows
            ],
            m,
        )
        assert longer.distance_bound() >= code.distance_bound()
        assert longer.decoder("BMS").designed_distance() >= code.decoder("BMS").designed_distance()
    bounds = [
        QuasiCyclicCode([[g] * 7 + more], 15).distance_bound() for more in ([], [0], [g * (x + 1)], [1])
    ]
    assert bounds == [21, 21, 24, 8]  # the last block raises the dimension, and the distance is 8


def test_a_group_may_give_up_on_a_bound_that_would_not_help():
    rng = Random(5)
    basis = QuasiCyclicCode([[1, x, x + 1, x**2 + x + 1, x**2, 1]], 3)._structure().basis
    for beaten in range(0, 40, 2):
        bounds = defaultdict(lambda: rng.randint(1, 12))
        total, _ = best_groups(basis, lambda group, _, b=bounds: b[group])
        found, groups = best_groups(basis, lambda group, k, b=bounds: b[group] if b[group] > k else 1, beaten)
        assert found == max(total, beaten)
        assert sum(bounds[group] for group in groups) == (total if total > beaten else 0)


@pytest.mark.parametrize("algorithm", [None, "generic"])
def test_the_distances_of_groups_add_up(algorithm):
    code, rng = QuasiCyclicCode([[*row, 0, *row] for row in ROWS], 15, "interleaved"), Random(4)
    decoder = code.decoder("BMS", algorithm=algorithm)
    assert decoder.designed_distance() == code.distance_bound() == code.minimum_distance() == 10
    assert pickle.loads(pickle.dumps(decoder)) == decoder
    for erased, blocks in product((0, 1, 5, 9), ([0, 1], [3, 4], range(5))):
        sent = code.encode([rng.randrange(2) for _ in range(code.dimension())])
        places = rng.sample([i for i in range(75) if i % 5 in blocks], erased + (9 - erased) // 2)
        word = sent + vector(GF(2), [int(i in places) for i in range(75)])
        assert decoder.decode_to_code(word, places[:erased]) == sent
    words = [[int(rng.random() < 0.07) for _ in range(75)] for _ in range(30)]
    for word, result, count in zip(words, *decoder.decode_many(words), strict=True):
        assert (0 <= count <= 4 and result in code) or (count == -1 and sum(word) > 4)
