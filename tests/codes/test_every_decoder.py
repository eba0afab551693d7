"""What every decoder of the package promises, on one small code of each family."""

import random
import sys
import threading
from functools import cache

import numpy as np
import pytest
from sage.coding import codes_catalog as codes
from sage.coding.channel import ErrorErasureChannel
from sage.coding.decoder import DecodingError
from sage.misc.latex import latex
from sage.misc.persist import dumps, loads
from sage.misc.randstate import set_random_seed
from sage.modules.free_module_element import vector
from sage.rings.finite_rings.finite_field_constructor import GF
from sage.rings.integer import Integer as Z
from sage.structure.element import Element

import sage_bms as s
from sage_bms._compat import element_from_integer, integer_from_element

F9, F16, x = GF(9, "a"), GF(16, "a"), GF(2)["x"].gen()
g = x**8 + x**7 + x**6 + x**4 + 1
ONE_VARIABLE = ["BMS", "GroebnerKeyEquation"]
FAMILIES = {
    "GRS": (
        lambda: codes.GeneralizedReedSolomonCode(list(F9), 3, [F9.gen()] + [1] * 8),
        [*ONE_VARIABLE, "FarrGao"],
    ),
    "systematic": (lambda: s.SystematicReedSolomonCode(12, 6, 16), [*ONE_VARIABLE, "FarrGao"]),
    "BCH": (lambda: codes.BCHCode(GF(3), Z(13), Z(5)), [*ONE_VARIABLE, "HartmannTzeng"]),
    "cyclic": (
        lambda: codes.CyclicCode(length=17, generator_pol=x**8 + x**5 + x**4 + x**3 + 1),
        [*ONE_VARIABLE, "HartmannTzeng"],
    ),
    "Goppa": (lambda: codes.GoppaCode(F16["z"]([F16.gen() ** 3, 1, 1]), list(F16)), ONE_VARIABLE),
    "binary Reed-Muller": (lambda: codes.ReedMullerCode(GF(2), 1, 4), ["BMS", "FarrGao"]),
    "Reed-Muller": (lambda: codes.ReedMullerCode(GF(4, "a"), 2, 2), ["BMS", "FarrGao"]),
    "evaluation": (
        lambda: s.PolynomialEvaluationCode(GF(4, "a") ** 2, 4, GF(4, "a")["x,y"]),
        ["BMS", "FarrGao"],
    ),
    "dual evaluation": (
        lambda: s.PolynomialEvaluationCode(GF(5) ** 2, 12, GF(5)["x,y"]).dual_code(),
        ["BMS"],
    ),
    "Hermitian": (lambda: s.HermitianCode(3, 14), ["BMS"]),
    "dual Klein": (lambda: s.KleinCode(12).dual_code(), ["BMS"]),
    "two-point": (lambda: s.TwoPointHermitianCode(3, 12, 2), ["BMS"]),
    "abelian": (lambda: s.HyperbolicAbelianCode(GF(2), (7, 7), 5), ["BMS"]),
    "quasi-cyclic": (lambda: s.QuasiCyclicCode([[g, x * g]], 15), ["BMS"]),
    "quasi-twisted": (lambda: s.QuasiCyclicCode([[[2, 1, 1], [2, 1, 1]]], 4, field=GF(3), twist=-1), ["BMS"]),
    "systematic BCH": (lambda: s.SystematicBCHCode(28, 13), ["BMS", "HalfDistance", "Chase"]),
    "extended": (lambda: codes.BCHCode(GF(2), Z(15), Z(5)).extended_code(), ["BMS"]),
    "Golay": (lambda: codes.GolayCode(GF(3)), ["BMS", "GMD"]),
    "interleaved": (lambda: s.InterleavedCode(codes.GeneralizedReedSolomonCode(list(GF(7)), 3), 2), ["BMS"]),
}


@cache
def code_of(family):
    return FAMILIES[family][0]()


@pytest.fixture(
    params=[(family, name) for family, (_, names) in FAMILIES.items() for name in names], ids="-".join
)
def decoder(request):
    set_random_seed(1)
    family, name = request.param
    return code_of(family).decoder(name)


def integers(words):
    return np.array([[int(integer_from_element(word.base_ring())(a)) for a in word] for word in words])


def test_errors_and_erasures_up_to_the_radius(decoder):
    code = decoder.code()
    assert decoder.decoding_radius() >= 1
    for erasures in (0, 1, 2):
        channel = ErrorErasureChannel(code.ambient_space(), decoder.decoding_radius(erasures), erasures)
        sent = [code.random_element() for _ in range(4)]
        words, marks = zip(*map(channel, sent), strict=True)
        for word, erased, codeword in zip(words, marks, sent, strict=True):
            word.set_immutable()
            assert decoder.decode_to_code((word, erased)) == codeword
        message = decoder.decode_to_message((word, erased))
        assert message in decoder.message_space() and decoder.connected_encoder().encode(message) == codeword
        assert code.encode(message) == codeword == decoder.decode_to_code(word, erasures=erased.support())
        batch = np.asfortranarray(integers(words))
        batch.flags.writeable = False
        decoded, corrected = decoder.decode_many(batch, integers(marks).astype(bool))
        assert (decoded == integers(sent)).all() and (corrected == (decoded != batch).sum(axis=1)).all()
    assert decoder.decode_many(batch[:0])[0].shape == (0, code.length())


@pytest.mark.parametrize("family", FAMILIES)
def test_the_code_decodes_to_the_message_that_it_encoded(family):
    code = code_of(family)
    field = code.base_field()
    message = vector(field, [list(field)[(3 * i + 1) % field.order()] for i in range(code.dimension())])
    word = code.encode(message) + code.ambient_space().gen(1)
    for name in FAMILIES[family][1]:
        assert code.decode_to_message(word, name) == message == code.decoder(name).decode_to_message(word)


def test_any_word_gives_a_codeword_or_a_failure(decoder):
    code, rng = decoder.code(), random.Random(2)
    field, checks = code.base_field(), code.parity_check_matrix()
    batch = np.zeros((12, code.length()), np.int64)
    for row in batch:
        for place in rng.sample(range(len(row)), rng.randint(decoder.decoding_radius() + 1, len(row))):
            row[place] = rng.randrange(1, field.order())
    decoded, corrected = decoder.decode_many(batch)
    generic = type(decoder)(code, algorithm="generic").decode_many(batch[:4])
    assert (generic[0] == decoded[:4]).all() and (generic[1] == corrected[:4]).all()
    for word, result, count in zip(batch.tolist(), decoded.tolist(), corrected, strict=True):
        if count < 0:
            assert result == word
            with pytest.raises(DecodingError):
                decoder.decode_to_code(word)
        else:
            assert decoder.decode_to_code(word) == vector(field, map(element_from_integer(field), result))
            assert not checks * decoder.decode_to_code(word)
    with pytest.raises(DecodingError):
        decoder.decode_to_code((batch[0], [1] * code.length()))


def test_it_behaves_as_a_sage_object(decoder):
    again = loads(dumps(decoder))
    assert (
        again == decoder
        and hash(again) == hash(decoder)
        and again.decoding_radius() == decoder.decoding_radius()
    )
    assert (
        "decoder" in repr(decoder)
        and "decoder" in latex(decoder)
        and "error-erasure" in decoder.decoder_type()
    )
    decoder.decoder_type().clear()
    assert decoder.decoder_type() and latex(decoder).startswith(r"\text{")
    with pytest.raises(ValueError, match="length"):
        decoder.decode_to_code([0])
    with pytest.raises(ValueError, match="outside"):
        decoder.decode_many(np.full((1, decoder.code().length()), decoder.code().base_field().order()))


def test_a_simulation_within_the_radius_loses_nothing(decoder):
    channel = ErrorErasureChannel(decoder.code().ambient_space(), decoder.decoding_radius(1), 1)
    (rates,) = s.simulate(decoder, channel, max_words=20)
    assert (rates.words, rates.failures, rates.miscorrections) == (20, 0, 0)


def watch_for_sage(seen):
    """A profiler that notes where Sage's Python runs, a table is made, or elements, vectors and matrices are held."""

    def watch(frame, event, argument):
        if event == "return":
            module = frame.f_globals["__name__"]
            held = [argument, *frame.f_locals.values()]
            held += [part[0] for part in held if type(part) in (list, tuple) and part]
            is_table = frame.f_back.f_code.co_name == "checked" and frame.f_code.co_name != "check_thread"
            if is_table or module.startswith("sage.") or any(map(is_computed_on, held)):
                seen.add(f"{module}.{frame.f_code.co_name}")

    return watch


def is_computed_on(value):
    return isinstance(value, Element) and not isinstance(value, Z)


FRESH = {
    **FAMILIES,
    "long Hermitian": (lambda: s.HermitianCode(7, 280), ["FarrGao"]),
    "long GRS": (lambda: codes.GeneralizedReedSolomonCode(list(GF(257)), 249), ["FarrGao"]),
    "quasi-cyclic": (FAMILIES["quasi-cyclic"][0], ["BMS", "Spectral", "PhasedBurst", "Blockwise"]),
}


@pytest.mark.parametrize("erases", [False, True])
@pytest.mark.parametrize("family, name", [(family, name) for family in FRESH for name in FRESH[family][1]])
def test_a_fresh_decoder_keeps_sage_out_of_its_second_thread(family, name, erases):
    alone, shared = (FRESH[family][0]().decoder(name) for _ in range(2))
    assert alone is not shared
    rng, n, radius = np.random.default_rng(3), int(alone.code().length()), alone.decoding_radius()
    shape = (24, n)
    words = rng.integers(int(alone.code().base_field().order()), size=shape)
    words[rng.random(shape) > (radius + 1) / n] = 0
    erased = rng.random(shape) < 1.5 / n if erases else None
    expected = alone.decode_many(words, erased, threads=1)
    decode, tried, seen, done = shared._decode_block, threading.Event(), set(), []

    def second_thread_first(*block):
        if threading.current_thread() is threading.main_thread():
            assert threading.active_count() == before or tried.wait(60)
            return decode(*block)
        sys.setprofile(watch_for_sage(seen))
        try:
            done.append(decode(*block))
            return done[-1]
        finally:
            sys.setprofile(None)
            tried.set()

    before = threading.active_count()
    shared._decode_block, shared._block_rows = second_thread_first, lambda: 4
    for _ in range(2):
        tried.clear()
        found = shared.decode_many(words, erased, threads=2)
        assert (found[0] == expected[0]).all() and (found[1] == expected[1]).all()
    assert not [step for step in seen if not step.endswith((".code", ".order"))]  # these read an attribute
    assert bool(done) == alone._releases_gil()  # once the tables are there, the thread does its share
