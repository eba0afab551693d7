"""Seeded small codes, and the oracle that lists all their words."""

from itertools import product

import numpy as np
from sage.coding.linear_code import LinearCode
from sage.matrix.constructor import matrix
from sage.rings.finite_rings.finite_field_constructor import GF

from sage_bms import QuasiCyclicCode
from sage_bms.kernels.arithmetic import arithmetic


def random_code(q, n, k, seed, density=1.0):
    A, rng = arithmetic(GF(q, "a")), np.random.default_rng(seed)
    digits = rng.integers(0, q, (k, n)) * (rng.random((k, n)) < density)
    digits[0, 0] = 1
    return LinearCode(matrix(A.field, k, n, A.decode(A.from_integers(digits))))


def random_circulants(q, m, shape, seed, density=1.0):
    A, rng = arithmetic(GF(q, "a")), np.random.default_rng(seed)
    digits = rng.integers(0, q, (*shape, m)) * (rng.random((*shape, m)) < density)
    digits[0, 0, 0] = 1
    return [[A.field["x"](A.decode(A.from_integers(block))) for block in row] for row in digits]


def random_twisted_code(q, m, index, seed):
    return QuasiCyclicCode(random_circulants(q, m, (1, index), seed), m, twist=GF(q, "a").primitive_element())


def all_words(code):
    A, q, k = arithmetic(code.base_field()), int(code.base_field().order()), int(code.dimension())
    messages = A.from_integers(np.array(list(product(range(q), repeat=k))))
    return A.matmul(messages, A.encode(code.generator_matrix().list()).reshape(k, -1))


def listed_weights(code):
    return np.bincount(np.count_nonzero(all_words(code), axis=1), minlength=code.length() + 1).tolist()


def listed_distance(code):
    return next(w for w, count in enumerate(listed_weights(code)) if w and count)
