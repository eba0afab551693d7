"""A syndrome with too many values to try comes from multistage decoding, within the same radius."""

from random import Random

import numpy as np
import pytest
from sage.coding.decoder import DecodingError
from sage.rings.finite_rings.finite_field_constructor import GF

from sage_bms import AbelianCode
from sage_bms.codes.families.abelian import decoder
from sage_bms.codes.families.abelian.distance import any_step_bound
from sage_bms.codes.families.abelian.locator import Locator
from sage_bms.codes.families.abelian.stages import Stages

SHAPES = [
    (2, (7, 9)),
    (2, (15, 15)),
    (3, (4, 8)),
    (4, (3, 3, 5)),
    (5, (4, 1, 6)),
    (7, (6, 6)),
    (2, (3, 3, 7)),
]


def random_code(random, q, periods):
    S = AbelianCode(GF(q), periods, [])._structure().spectrum
    leaders = S.indices(np.unique(S.leaders))
    return AbelianCode(
        GF(q), periods, random.sample(leaders, random.randrange(len(leaders) // 2, len(leaders)))
    )


def damaged(random, C, errors, erasures):
    """Return a codeword, an error and its erasures; half of the errors crowd into a few lines."""
    field, n = C.base_field(), int(C.length())
    elements, count = list(field), errors + erasures
    places = random.sample(range(random.choice([n, min(n, 2 * count)])), count)
    error, erased = C.ambient_space()(), np.zeros(n, bool)
    for place in places:
        error[place] = random.choice(elements[1:])
    erased[places[:erasures]] = True
    message = (field ** C.dimension())([random.choice(elements) for _ in range(C.dimension())])
    return C.encode(message), error, erased


@pytest.mark.parametrize(("q", "periods"), SHAPES)
def test_any_syndrome_is_found_up_to_the_bound(q, periods):
    random = Random(1)
    for _ in range(8):
        C = random_code(random, q, periods)
        S = C._structure().spectrum
        distance = any_step_bound(S, C._structure().zeros, 1, S.length)
        frequency = random.choice(np.flatnonzero(~C._structure().zeros).tolist())
        stages = Stages(S, C._structure().zeros, frequency, distance)
        point = S.powers_of_roots(S.indices([frequency])[0])
        for errors in {0, (distance - 1) // 4, (distance - 1) // 2}:
            sent, error, erased = damaged(random, C, errors, distance - 1 - 2 * errors)
            value = stages.syndrome(S.subfield.small.encode(sent + error), erased)
            expected = C.to_polynomial(error).map_coefficients(C.field_embedding(), S.splitting_field)(*point)
            assert S.arithmetic.element(value) == expected


def test_stages_and_trials_agree(monkeypatch):
    random, compared = Random(2), 0
    while compared < 8:
        C = random_code(random, *random.choice(SHAPES))
        trying = decoder.AbelianCodeBMSDecoder(C)
        if not trying.inferred_indices():
            continue
        with monkeypatch.context() as patch:
            patch.setattr(decoder, "_TRIAL_WORK", 0)
            staged = decoder.AbelianCodeBMSDecoder(C)
        d, A = staged.designed_distance(), C._structure().spectrum.subfield.small
        counts = [
            (min((d - 1 - s) // 2 + more, C.length() - s), s) for s in (0, 1, d // 2) for more in (0, 0, 1)
        ]
        cases = [damaged(random, C, *count) for count in counts]
        words = np.array([A.to_integers(A.encode(sent + error)) for sent, error, _ in cases])
        erasures = np.array([erased for _, _, erased in cases])
        for ours, theirs in zip(*(D.decode_many(words, erasures) for D in (staged, trying)), strict=True):
            assert np.array_equal(ours, theirs)
        compared += 1


def test_a_word_takes_two_runs_in_a_huge_splitting_field(monkeypatch):
    C = AbelianCode(GF(5), (7, 11), [(0, 0), (0, 1), (1, 1), (1, 2)])
    D, random, runs, attempt = C.decoder(), Random(3), [], Locator._attempt
    monkeypatch.setattr(Locator, "_attempt", lambda *arguments: runs.append(1) or attempt(*arguments))
    assert D.decoding_radius() == 10
    for errors, erasures in [(10, 0), (10, 0), (10, 0), (7, 6)]:
        sent, error, erased = damaged(random, C, errors, erasures)
        assert D.decode_to_code((sent + error, erased)) == sent
    with pytest.raises(DecodingError):
        D.decode_to_code([int(i in (0, 3, 8, 17, 22, 31, 40, 46, 59, 67, 70)) for i in range(77)])
    assert len(runs) <= 10
