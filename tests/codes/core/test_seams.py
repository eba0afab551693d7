"""Where our codes meet Sage's coders, Sage's ways of writing a word, dictionaries and a user's threads."""

import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import numpy as np
import pytest
from sage.matrix.constructor import matrix
from sage.misc.persist import dumps, loads
from sage.modules.free_module_element import vector
from sage.rings.finite_rings.finite_field_constructor import GF
from sage.rings.finite_rings.integer_mod import Mod
from sage.rings.rational_field import QQ
from sage.schemes.projective.projective_space import ProjectiveSpace

import sage_bms as s

RS, x = s.SystematicReedSolomonCode, GF(3)["x"].gen()
OURS = {
    "systematic": lambda: RS(6, 2, 7),
    "Hermitian": lambda: s.HermitianCode(2, 3),
    "abelian": lambda: s.AbelianCode(GF(3), (2, 2), [(0, 0)]),
    "quasi-cyclic": lambda: s.QuasiCyclicCode([[1, 1 + x]], 2),
    "evaluation": lambda: s.PolynomialEvaluationCode(GF(3) ** 2, 5, GF(3)["x,y"]),
    "interleaved": lambda: s.InterleavedCode(RS(6, 2, 7), 2),
}

#: Each coder is made in a fresh copy of the process, and first used in another thread. PARI crashes there.
FIRST_USES = """
import os, runpy, sys
import sage_bms
from concurrent.futures import ThreadPoolExecutor
globals().update(runpy.run_path(sys.argv[1]))
makers = {family: make for family, (make, _) in FAMILIES.items()}
makers["ternary Reed-Muller"] = lambda: codes.ReedMullerCode(GF(3), 1, 3)
makers["interleaved BCH"] = lambda: s.InterleavedCode(codes.BCHCode(GF(2), Z(15), Z(7)), 2)
makers["interleaved Goppa"] = lambda: s.InterleavedCode(makers["Goppa"](), 2)

def use(code, kind, name):
    try:
        coder = getattr(code, kind)(name)
    except ValueError:  # it does not apply to this code
        return
    zero = [0] * code.length()
    with ThreadPoolExecutor(1) as thread:
        if kind == "encoder":
            thread.submit(lambda: coder.encode(coder.unencode(zero))).result()
            return
        word = [1] * min(2, coder.decoding_radius()) + zero[min(2, coder.decoding_radius()):]
        found = thread.submit(coder.decode_to_message, word).result()
        assert not (all(found) if name == "List" else found)
        thread.submit(coder.decode_many, [word]).result()
        thread.submit(coder.decode_to_code, zero, range(coder.designed_distance() - 1)).result()

for family, make in makers.items():
    code = make()
    for kind in ("decoder", "encoder"):
        for name, cls in getattr(code, kind + "s_available")(True).items():
            if hasattr(cls, "decode_many") or (kind == "encoder" and cls.__module__.startswith("sage_bms")):
                if not os.fork():
                    use(code, kind, name)
                    os._exit(0)
                print("crashed" if os.wait()[1] else "fine", family, kind, name, flush=True)
"""


def test_the_first_use_of_a_coder_may_be_in_a_thread():
    families = Path(__file__).parents[1] / "test_every_decoder.py"
    run = subprocess.run([sys.executable, "-c", FIRST_USES, families], capture_output=True, text=True)
    lines = run.stdout.splitlines()
    assert not [line for line in lines if not line.startswith("fine")], run.stderr
    assert not run.returncode and len(lines) > 40, run.stderr


@pytest.mark.filterwarnings("ignore:integers are read")
@pytest.mark.parametrize("form", [list, bytes, vector])
def test_sages_coders_read_digits(form):
    code = RS(7, 3, 8)
    block, sent = code.encode_block([1, 2, 3]), code.encode([1, 2, 3])
    for name in code.encoders_available():
        for nocheck in (False, True):
            assert code.encode(code.unencode(form(block), name, nocheck), name) == sent
    options = {"InformationSet": [1], "GuruswamiSudan": [2, (1, 1)], "Syndrome": [1]}
    for name in code.decoders_available():
        decoder = code.decoder(name, *options.get(name, []))
        assert type(loads(dumps(decoder))) is type(decoder)
        for word in (form(block), form([5, *block[1:]])):
            for method in (decoder.decode_to_code, decoder.decode_to_message):
                assert method(word) == method(sent)
            assert decoder.decode_to_code(word) in (sent, [sent])


@pytest.mark.parametrize("family", OURS)
def test_zero_iterators_and_matrices(family):
    code = OURS[family]()
    assert 0 in code and code.base_field()(0) in code and 1 not in code and None not in code
    assert code.encode(0) == code.zero() and code.syndrome(0).is_zero()
    assert code.encode(iter([1] * code.dimension())) == sum(code.generator_matrix())
    assert code.syndrome(matrix.identity(code.base_field(), code.length())) == code.parity_check_matrix()
    if code.base_field().degree() == 1:
        word = code.encode([-1] * code.dimension())
        assert code.encode(code.unencode([int(a) - 21 for a in word], nocheck=True)) == word


def test_no_entry_turns_digits_into_residues():
    code, mixed = s.HermitianCode(2, 3), vector([4] + [2] * 7)
    with pytest.warns(UserWarning, match="digits"):
        assert mixed not in code
        for call in (code.syndrome, code.decode_to_code, lambda word: code.encode(word[:3])):
            with pytest.raises(ValueError, match="symbol 4 lies outside"):
                call(mixed)
    with pytest.warns(UserWarning, match="reduced modulo 2"):
        assert vector([5] + [1] * 7) in code


def test_abelian_codes_know_their_own_variables():
    code = s.AbelianCode(GF(2), (3, 5), [(1, 1)])
    ring, turned = code.polynomial_ring(), GF(2)["X2,X1"]
    assert code.to_polynomial(code.to_word(turned("X2^4 + X1"))) == ring("X2^4 + X1")
    assert code.encode(turned("X2"), "Polynomial") == code.encode(ring("X2"), "Polynomial")
    assert code.to_word(GF(2)["b,a"]("b")) == code.to_word(ring("X1"))


def test_the_covering_radius_of_a_reed_solomon_code():
    assert RS(6, 2, 7).covering_radius() == 4


def test_negative_entries_over_a_prime_field():
    abelian, quasi_cyclic, signed, plain = (
        OURS["abelian"](),
        OURS["quasi-cyclic"](),
        [1, -1, 0, 0],
        [1, 2, 0, 0],
    )
    for convert in (abelian.to_polynomial, abelian.syndrome_table, quasi_cyclic.to_polynomials):
        assert convert(signed) == convert(plain)
    assert quasi_cyclic.convert_word(signed, "interleaved") == quasi_cyclic.convert_word(plain, "interleaved")


def test_pairs_for_sages_erasure_decoder():
    code, word, mask = RS(6, 2, 7), [0, 0, 0, 0, 1, 0], [1, 1, 1, 1, 0, 0]
    for pair in ((word, mask), [vector(GF(7), word), vector(GF(2), mask)]):
        assert code.decode_to_code(pair, "ErrorErasure") == code.encode([1, 2])


def test_the_forms_of_erased_places():
    code = RS(7, 6, 8)
    block = [0, 0, 1, 0, 0, 0, 0]
    for places in ([QQ(2)], [Mod(9, 7)], {2: 1}):
        assert code.decode_block(block, places) == [0] * 6
    with pytest.warns(UserWarning, match="every key"):
        assert code.decode_block(block, {2: False}) == [0] * 6
    for places in (np.where(np.arange(7) < 2), [QQ((1, 2))], [2.0]):
        with pytest.raises(TypeError, match="an erased place must be an integer"):
            code.decode_block(block, places)


def test_projective_points_give_the_projective_code():
    points, ring = ProjectiveSpace(GF(2), 2).rational_points(), GF(2)["a,b,c"]
    with pytest.warns(UserWarning, match="projective"):
        code = s.PolynomialEvaluationCode(points, 4, ring)
    assert code.generator_matrix().row_space() == matrix([(1, *point) for point in points]).column_space()
    with pytest.raises(ValueError, match="dehomogenize"):
        s.PolynomialEvaluationCode(points, 4, GF(2)["a,b"])


def test_protection_makes_another_code_and_the_dual_basis_does_not():
    assert RS.ccsds() == RS.ccsds(dual_basis=False)
    assert len({RS.qr(26, 19, True), RS.qr(26, 19), loads(dumps(RS.qr(26, 19, True)))}) == 2


def test_a_class_is_no_executor():
    with pytest.raises(TypeError, match="executor"):
        s.simulate(RS(6, 2, 7).decoder(), 0.1, executor=ThreadPoolExecutor)
