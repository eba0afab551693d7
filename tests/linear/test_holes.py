"""Dependencies among vectors with unknown entries, against the ranks of Sage's matrices."""

import random

import numpy as np
import pytest
from sage.matrix.constructor import matrix
from sage.modules.free_module_element import vector
from sage.rings.finite_rings.finite_field_constructor import GF

from sage_bms.kernels.arithmetic import arithmetic
from sage_bms.linear.holes import IndependentWhereKnown


@pytest.mark.parametrize("algorithm", ["kernel", "generic"])
@pytest.mark.parametrize("spare", [128, -100], ids=["rows stay", "rows are cleared at once"])
def test_a_vector_is_kept_just_if_it_is_independent_where_all_are_known(algorithm, spare, monkeypatch):
    monkeypatch.setattr("sage_bms.linear.holes._SPARE_ROWS", spare)
    F, width, rng, relations = GF(3), 7, random.Random(1), 0
    A = arithmetic(F, algorithm)
    for _ in range(40):
        stream, kept, shared = IndependentWhereKnown(A, width, 10), [], np.ones(width, bool)
        for _ in range(10):
            entries = [rng.randrange(3) for _ in range(width)]
            known = np.array([rng.random() < 0.85 for _ in range(width)])
            rows = matrix(F, [*kept, entries])[:, np.flatnonzero(shared & known).tolist()]
            relation = stream.add(A.encode(entries), known)
            assert (relation is None) == (rows.rank() > rows[:-1].rank())
            assert stream.is_regular == (rows[:-1].rank() == len(kept))
            if relation is None:
                kept, shared = [*kept, entries], shared & known
            else:
                relations += 1
                assert relation[-1] == 1 and not vector(F, A.decode(relation)) * rows
    assert relations > 100
