from itertools import product
from math import gcd, inf

import numpy as np
import pytest
from codes.families.quasi_cyclic.quasi_cyclic_samples import bch_generator, small_codes
from sage.matrix.constructor import matrix
from sage.modules.free_module_element import vector
from sage.rings.finite_rings.finite_field_constructor import GF

from sage_bms import QuasiCyclicCode
from sage_bms.codes.cyclic.roots import RootsOfUnity
from sage_bms.codes.distance import listing
from sage_bms.codes.families.quasi_cyclic import eigencode
from sage_bms.kernels.arithmetic import arithmetic

x = GF(2)["x"].gen()


def listed_distance(code):
    return min(word.hamming_weight() for word in code if word)


def test_no_bound_exceeds_the_distance():
    reached = checked = 0
    for _, code in small_codes(
        130, 6, [(2, 7), (2, 15), (3, 8), (4, 5), (2, 17), (2, 14), (3, 6), (5, 4), (2, 21)]
    ):
        if not 1 < code.cardinality() <= 1 << 18:
            continue
        true = code.minimum_distance()
        assert code.cardinality() > 1 << 10 or true == listed_distance(code)
        if gcd(code.block_size(), code.base_field().order()) == 1:
            assert code.spectral_bound() <= code.spectral_bound("zeh_ling") <= code.distance_bound()
            assert code.block_bound() <= code.distance_bound()
        assert code.distance_bound() <= true
        checked, reached = checked + 1, reached + (code.distance_bound() == true > 2)
    assert checked > 60 and reached > 10


def exhaustive_spectral_bound(code):
    """The definition of Semenov and Trifonov, with Sage's matrices, over a prime field."""
    m, q, best = int(code.block_size()), int(code.base_field().order()), 1
    root = GF(q ** next(s for s in range(1, m + 1) if q**s % m == 1)).zeta(m)
    values = [
        matrix(root.parent(), [[g(root**z) for g in row] for row in code.groebner_basis()]) for z in range(m)
    ]
    columns = [vector(root.parent(), c) for c in product(range(q), repeat=code.index()) if any(c)]
    for first, step in product(range(m), (z for z in range(1, m // 2 + 1) if gcd(z, m) == 1)):
        stacked = values[first]
        for length in range(1, m + 1):
            vectors = stacked.right_kernel_matrix()
            unseen = min((c.hamming_weight() for c in columns if not vectors * c), default=inf)
            best = max(best, min(length + 1, unseen))
            if unseen <= best:
                break
            stacked = stacked.stack(values[(first + length * step) % m])
    return best


def test_the_bound_of_semenov_and_trifonov_is_the_best_choice():
    for _, code in small_codes(20, 7, [(2, 7), (3, 4), (2, 9), (2, 5)]):
        assert code.spectral_bound() == exhaustive_spectral_bound(code)


def test_several_runs_beat_one():
    g = bch_generator(2, 63, [0, 1, 9])
    code = QuasiCyclicCode([[g, g * (x**4 + x**3 + x**2 + x + 1)], [0, g * bch_generator(2, 63, [5])]], 63)
    assert (code.dimension(), code.spectral_bound(), code.spectral_bound("zeh_ling")) == (100, 4, 5)


def test_theorem_2_3_10_needs_more_than_one_level():
    code = QuasiCyclicCode([[1, x + 1, x + 1, x + 1]], 3)
    assert (code.level(), code.block_bound(), code.minimum_distance()) == (1, 1, 3)
    y = GF(3)["x"].gen()
    code = QuasiCyclicCode([[y + 2, (y + 2) * (y**2 + y + 2)]], 4)
    assert (code.dimension(), code.block_bound(), code.minimum_distance()) == (3, 4, 5)
    with pytest.raises(ValueError, match="not coprime"):
        QuasiCyclicCode([[1, x]], 6).spectral_bound()


def test_the_ways_to_a_distance_agree(monkeypatch):
    rng, subfield = np.random.default_rng(8), RootsOfUnity(GF(3), GF(9).gen(), 8).subfield
    samples = [rng.integers(0, 9, (2, 7)).astype(subfield.large.dtype) for _ in range(20)]
    listed = [eigencode.Eigencode(subfield, vectors).distance for vectors in samples]
    monkeypatch.setattr(listing, "_TABLE", 30)
    assert [eigencode.Eigencode(subfield, vectors).distance for vectors in samples] == listed
    monkeypatch.setattr(eigencode, "_LISTING", 0)
    assert [eigencode.Eigencode(subfield, vectors).distance for vectors in samples] == listed
    generic = arithmetic(GF(3), "generic")
    assert listing.least_weight(generic, generic.encode([1, 1, 1, 1, 0, 1, 1, 2]).reshape(2, 4)) == 2
