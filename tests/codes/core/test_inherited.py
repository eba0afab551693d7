"""What all our codes share, against linear algebra and listing."""

import gc
from copy import copy
from inspect import Parameter, signature
from itertools import combinations, product
from operator import itemgetter
from random import Random

import numpy as np
import pytest
from sage.coding.linear_code import AbstractLinearCode, LinearCode
from sage.combinat.permutation import Permutation
from sage.matrix.constructor import matrix
from sage.misc.latex import latex
from sage.misc.persist import dumps, loads
from sage.modules.free_module_element import vector
from sage.rings.finite_rings.finite_field_constructor import GF
from sage.rings.integer_ring import ZZ
from sage.rings.rational_field import QQ
from sage.structure.element import Matrix, Vector

import sage_bms as s
from sage_bms._compat import integer_from_element
from sage_bms.kernels.arithmetic import arithmetic

F2, F3, F4 = GF(2), GF(3), GF(4, "w")
x, t, w = F2["x"].gen(), F4["t"].gen(), F4.gen()
X, Y = GF(5)["x,y"].gens()
POINTS = [(0, 0), (1, w), (w, 1), (w, w), (1, 1), (0, w)]

MAKERS = {
    "quasi-cyclic": lambda: s.QuasiCyclicCode([[x**3 + x + 1, x**4 + x**2 + x]], 7),
    "interleaved layout": lambda: s.QuasiCyclicCode([[t + w, t**2 + w * t]], 3, "interleaved"),
    "repeated roots": lambda: s.QuasiCyclicCode([[x + 1, x**2 + 1]], 4),
    "abelian": lambda: s.AbelianCode(F2, (3, 3), [(0, 0), (0, 1), (1, 0)]),
    "quaternary abelian": lambda: s.AbelianCode(F4, (5,), [2]),
    "self-dual evaluation": lambda: s.PolynomialEvaluationCode(F2**3, 4, F2["x,y,z"]),
    "evaluation": lambda: s.PolynomialEvaluationCode(POINTS, 2, F4["x,y"]),
    "dual evaluation": lambda: s.PolynomialEvaluationCode(F3**2, 6, F3["x,y"]).dual_code(),
    "Hermitian": lambda: s.HermitianCode(2, 3, F4),
    "two-point": lambda: s.TwoPointHermitianCode(2, 2, 1, F4),
    "dual curve": lambda: s.CabCode(Y**2 - X**3 - X - 1, 6).dual_code(),
    "whole space": lambda: s.AbelianCode(F2, (3,), []),
    "whole evaluation space": lambda: s.PolynomialEvaluationCode([0, 1, 2], 3, F3["t"]),
    "systematic": lambda: s.SystematicReedSolomonCode(6, 3, 7),
    "interleaved": lambda: s.InterleavedCode(s.SystematicReedSolomonCode(3, 1, 4), 2, "interleaved"),
}


@pytest.fixture(params=MAKERS)
def code(request):
    return MAKERS[request.param]()


def words(code):
    return frozenset(map(tuple, code.generator_matrix().row_space()))


def weight(word):
    return sum(map(bool, word))


def plain(value):
    """Return something that ``==`` compares by content."""
    if isinstance(value, AbstractLinearCode):
        return value.generator_matrix().row_space()
    return list(map(plain, value)) if isinstance(value, list | tuple) else value


def arguments(code):
    """Return arguments for the methods that Sage's ``LinearCode`` gets right."""
    field, n, k = code.base_field(), code.length(), code.dimension()
    row, ones = code.gens()[0], LinearCode(matrix(field, [[1] * n]))
    turn = Permutation([*range(2, n + 1), 1])
    other = dict.fromkeys(["direct_sum", "is_subcode", "product_code", "u_u_plus_v_code"], (ones,))
    return other | {
        "assmus_mattson_designs": (1,),
        "construction_x": (LinearCode(matrix([row])), LinearCode(matrix.identity(field, k - 1))),
        "from_vector": (vector(field, [1] * k),),
        "is_parent_of": (row,),
        "juxtapose": (LinearCode(code.generator_matrix()),),
        "linear_combination": ([(row, field.gen())],),
        "monomial": (0,),
        "monomial_or_zero_if_none": (0,),
        "permuted_code": (turn,),
        "punctured": ([0],),
        "shortened": ([0],),
        "sum": ([row, row, row],),
        "sum_of_monomials": ([0, 1],),
        "sum_of_terms": ([(0, field.gen())],),
        "summation": (row, row),
        "summation_from_element_class_add": (row, row),
        "syndrome": (row,),
        "term": (0, field.gen()),
    }


def by_listing(code):
    """Return the arguments and the value of each method that has an oracle in the list of the words."""
    field, n, k, listed = code.base_field(), code.length(), code.dimension(), words(code)
    q, G, z = field.order(), code.generator_matrix(), QQ["x"].gen()
    counts = [sum(weight(word) == i for word in listed) for i in range(n + 1)]
    support = [i for i in range(n + 1) if counts[i]]
    dual = G.right_kernel()
    p = field.characteristic()
    closure = G.stack(G.apply_map(lambda a: a**p)).row_space()
    ones = LinearCode(matrix(field, [[1] * n]))
    inside = sum(q ** (k - G.delete_columns(S).rank()) - 1 for S in combinations(range(n), n - 2))
    characteristic = q ** (n - k) * z**0
    for j in {weight(word) for word in dual} - {0} if q ** (n - k) < 5000 else ():
        characteristic *= 1 - z / j
    places = tuple(range(n - k, n))
    u, v = ZZ["x,y"].gens()
    return ({"characteristic_polynomial": ((), characteristic)} if q ** (n - k) < 5000 else {}) | {
        "binomial_moment": ((n - 2,), inside // (q - 1)),
        "divisor": ((), int(np.gcd.reduce(support))),
        "dual_code": ((), dual),
        "galois_closure": ((GF(p),), closure),
        "intersection": ((ones,), G.row_space().intersection(plain(ones))),
        "is_empty": ((), False),
        "is_finite": ((), True),
        "is_galois_closed": ((), closure == G.row_space()),
        "is_information_set": ((places,), len({word[n - k :] for word in listed}) == len(listed)),
        "is_permutation_automorphism": (
            (Permutation([*range(2, n + 1), 1]),),
            {c[1:] + c[:1] for c in listed} == listed,
        ),
        "is_permutation_equivalent": ((LinearCode(G),), True),
        "is_projective": ((), all(G[:, [i, j]].rank() == 2 for i, j in combinations(range(n), 2))),
        "is_self_dual": ((), dual == G.row_space()),
        "is_self_orthogonal": ((), (G * G.T).is_zero()),
        "minimum_distance": ((), support[1]),
        "rank": ((), k),
        "relative_distance": ((), QQ(support[1]) / n),
        "spectrum": ((), counts),
        "support": ((), support),
        "weight_distribution": ((), counts),
        "weight_enumerator": ((), sum(count * u**i * v ** (n - i) for i, count in enumerate(counts))),
    }


def names(text):
    return text.split()


#: Sage's machinery of parents and objects, which says nothing about the words.
MACHINERY = names("""
    CartesianProduct Element Hom add_decoder add_encoder algebra cartesian_product categories category
    coerce coerce_embedding coerce_map_from convert_map_from db dump dumps element_class endomorphism_ring
    get_action get_custom_name has_coerce_map_from inject_variables latex_name latex_variable_names parent
    register_action register_coercion register_conversion register_embedding rename reset_name save
    variable_name variable_names
""")
#: These have a choice of answers, or no oracle above; the tests below see to them.
ELSEWHERE = names("""
    an_element assmus_mattson_designs characteristic_polynomial chinen_polynomial decode_to_code
    decode_to_message decoder decoders_available encode encoder encoders_available genus information_set
    parity_check_matrix random_element redundancy_matrix some_elements standard_form syndrome
    systematic_generator_matrix unencode zeta_function zeta_polynomial
""")
#: Sage's answers, from the generator matrix, where the optional parts of Sage that they need are installed.
OPTIONAL = names("""
    automorphism_group_gens canonical_representative cosetGraph covering_radius module_composition_factors
    permutation_automorphism_group
""")


def test_each_inherited_method_is_right_or_refuses(code):
    oracle, given, known = LinearCode(code.generator_matrix()), arguments(code), by_listing(code)
    oracle.generator_matrix = lambda *_: code.generator_matrix()
    for name in sorted(set(dir(code)) & set(dir(oracle)) - {*MACHINERY, *ELSEWHERE, *OPTIONAL}):
        if name.startswith("_") or (name == "submodule" and isinstance(code, s.QuasiCyclicCode)):
            continue
        args = known[name][0] if name in known else given.get(name, ())
        if name == "change_ring":
            args = (code.base_field(),)
        try:
            found = getattr(code, name)(*args)
        except NotImplementedError:
            assert name not in known and name not in given, name
            continue
        expected = known[name][1] if name in known else plain(getattr(oracle, name)(*args))
        assert plain(found) == expected, name


def test_methods_with_a_choice_of_answers(code):
    G, H, listed = code.generator_matrix(), code.parity_check_matrix(), words(code)
    assert H.row_space() == G.right_kernel() and H.nrows() == H.rank()
    assert all(tuple(c) in listed for c in [code.an_element(), code.random_element(), *code.some_elements()])
    assert {tuple(code[i]) for i in range(len(code))} == listed
    places, S = code.information_set(), code.systematic_generator_matrix()
    assert S.row_space() == G.row_space() and S.matrix_from_columns(places) == 1
    assert code.redundancy_matrix() == S.delete_columns(places)
    standard, permutation = code.standard_form()
    assert standard.generator_matrix()[:, : G.nrows()].is_invertible()
    assert not permutation or standard == code.permuted_code(permutation)


def test_zeta_polynomial_has_its_defining_property(code):
    n, d, q = code.length(), code.minimum_distance(), code.base_field().order()
    u, v = QQ["u,v"].gens()
    T = u.parent()[["T"]].gen()
    series = code.zeta_polynomial()(T) * (u * T + v * (1 - T)) ** n / ((1 - T) * (1 - q * T))
    assert (q - 1) * series[n - d] == sum(
        u ** (n - weight(c)) * v ** weight(c) for c in words(code) if any(c)
    )
    assert code.zeta_function()(2) == code.zeta_polynomial()(2) / (2 * q - 1)


@pytest.mark.parametrize("name", [*OPTIONAL[:4], OPTIONAL[5], "chinen_polynomial"])
def test_methods_that_need_optional_parts_of_sage(name):
    code = s.AbelianCode(F2, (7,), [1])
    read = {
        "automorphism_group_gens": lambda found: found[1] == 168,
        "canonical_representative": lambda found: found[0].dimension() == 4,
        "cosetGraph": lambda found: found.is_clique() and found.order() == 8,
        "covering_radius": lambda found: found == 1,
        "permutation_automorphism_group": lambda found: found.order() == 168,
        "chinen_polynomial": lambda found: abs(found.subs(t=1) - 1) < 1e-9,
    }[name]
    try:
        found = getattr(code, name)()
    except NotImplementedError as error:
        assert "part of Sage that is missing" in str(error)
        with pytest.raises(NotImplementedError):
            getattr(code, name)()
    else:
        assert read(found)


def test_equality_is_that_of_the_sets_of_words(code):
    G = code.generator_matrix()
    for other in (LinearCode(G), s.QuasiCyclicCode(G, 1), loads(dumps(code))):
        assert code == other and other == code and (code != other) is False
    if not isinstance(code, s.SystematicReedSolomonCode):  # which hashes as Sage's Reed-Solomon codes do
        assert hash(code) == hash(s.QuasiCyclicCode(G, 1))
    for i, j in combinations(range(4), 2):
        moved = copy(G)
        moved.swap_columns(i % G.ncols(), j % G.ncols())
        same = moved.row_space() == G.row_space()
        assert (code == LinearCode(moved)) == (LinearCode(moved) == code) == same
    assert code != G and code != 0


def test_equal_codes_with_other_bases_have_other_coders():
    points = list(product(F3, repeat=2))
    one, two = (s.PolynomialEvaluationCode(p, 3, F3["x,y"]) for p in (points, [p[::-1] for p in points]))
    assert one == two and one.generator_matrix() != two.generator_matrix()
    assert all(
        one.encoder(name) != two.encoder(name) for name in ("EvaluationVector", "EvaluationPolynomial")
    )
    assert all(one.decoder(name) != two.decoder(name) for name in ("BMS", "FarrGao"))
    one, two = (
        s.HermitianCode(2, 4, F4),
        s.OnePointCode(s.HermitianCode(2, 4, F4).ideal(), (2, 3), 4).dual_code(),
    )
    assert one == two and one.encoder() != two.encoder() and one.decoder() != two.decoder()


def test_words_are_read_alike_everywhere(code):
    field, H, listed = code.base_field(), code.parity_check_matrix(), words(code)
    sent = sum(field.gen() ** (i + 1) * row for i, row in enumerate(code.gens()))
    for word in (sent, sent + code.ambient_space().gen(1)):
        digits = [int(integer_from_element(field)(a)) for a in word]
        for form in (word, list(word), digits, tuple(digits), bytes(digits), np.array(digits)):
            assert (form in code) == (tuple(word) in listed) and code.syndrome(form) == H * word
            for name in code.encoders_available() if word is sent else ():
                assert code.encode(code.unencode(form, name), name) == sent
            for name in ("BMS", "NearestNeighbor") if word is sent else ():
                assert code.decode_to_code(form, name) == sent
    assert not any(
        other in code for other in (None, 1, "word", sent[1:], [0.5] * len(sent), [99] * len(sent))
    )


def test_messages_are_read_alike_everywhere(code):
    field = code.base_field()
    message = vector(field, [field.gen() ** (i + 1) for i in range(code.dimension())])
    digits = [int(integer_from_element(field)(a)) for a in message]
    for name in (None, "Systematic"):
        for form in (message, list(message), digits, bytes(digits), np.array(digits)):
            assert code.encode(form, name) == message * code.generator_matrix(name)
        with pytest.raises(ValueError, match="the message has length"):
            code.encode([*digits, 0], name)


def test_a_vector_over_the_integers_warns_where_it_has_two_meanings():
    code = s.HermitianCode(2, 4, F4)
    with pytest.warns(UserWarning, match="digits"):
        assert code.encode(vector(ZZ, [2, 0, 0, 0])) == vector([w] * 8)
    with pytest.warns(UserWarning, match="digits"):
        assert vector(ZZ, [2] + [0] * 7) not in code
    with pytest.warns(UserWarning, match="digits"):
        assert s.SyndromeTable([[2]], (w, w))[0, 0] == w


SAGES_OPTIONS = {"InformationSet": {"search_radius": 0}, "Syndrome": {"maximum_error_weight": ZZ(1)}}


def decoders(code):
    """Yield the name, the options and the decoder for each that the code admits."""
    for name in code.decoders_available():
        options = SAGES_OPTIONS.get(name, {})
        try:
            yield name, options, code.decoder(name, **options)
        except ValueError:
            assert name != "BMS"


def test_each_decoder_returns_the_message_that_was_encoded(code):
    random, field = Random(1), code.base_field()
    message = vector(field, [random.choice(list(field)[1:]) for _ in range(code.dimension())])
    sent = code.encode(message)
    for name, options, decoder in decoders(code):
        # These of Sage's have another input space, or are connected to another encoder.
        if name in ("BerlekampWelch", "ErrorErasure", "Gao", "KeyEquationSyndrome"):
            assert code.decode_to_message(sent + code.ambient_space().gen(2), name) == message
            continue
        errors = int(name != "InformationSet" and decoder.decoding_radius() > 0)
        received = sent + errors * code.ambient_space().gen(2)
        nearest = itemgetter(0) if name == "List" else lambda found: found
        assert (
            nearest(decoder.decode_to_message(received)) == message and message in decoder.message_space()
        ), name
        assert decoder.connected_encoder().encode(message) == sent and received in decoder.input_space()
        assert nearest(code.decode_to_message(received, name, **options)) == message
        for encoder in code.encoders_available():
            found = nearest(code.decode_to_message(received, name, encoder_name=encoder, **options))
            assert code.encode(found, encoder) == sent and found in code.encoder(encoder).message_space()
            assert code.generator_matrix(encoder).row_space() == plain(code)


def mutable_parts(value):
    if isinstance(value, Vector | Matrix):
        return [value] if value.is_mutable() else []
    if isinstance(value, list | tuple | dict):
        parts = [
            p for item in (value.values() if isinstance(value, dict) else value) for p in mutable_parts(item)
        ]
        return parts + [value] * (type(value) in (list, dict))
    return [value] if isinstance(value, np.ndarray) else []


def walk(thing):
    """Call each method that needs no argument twice: it answers or refuses, and shares nothing mutable."""
    for name in set(dir(thing)) - {*MACHINERY, *OPTIONAL, "plot", "chinen_polynomial", "sum_of_monomials"}:
        method = None if name.startswith("_") else getattr(thing, name)
        if not callable(method) or needs_arguments(method):
            continue
        try:
            first, second = method(), method()
        except (NotImplementedError, ValueError):
            continue
        assert not set(map(id, kept := mutable_parts(first))) & set(map(id, mutable_parts(second))), (
            name,
            kept,
        )
    assert "textnormal" not in latex(thing)


def needs_arguments(method):
    try:
        parameters = signature(getattr(method, "f", method)).parameters.values()
    except ValueError:  # a compiled method of Sage's, which does not tell
        return True
    return any(
        p.default is p.empty and p.kind is Parameter.POSITIONAL_OR_KEYWORD and p.name != "self"
        for p in parameters
    )


def test_no_result_shares_anything_mutable(code):
    coders = [*map(code.encoder, code.encoders_available()), *(decoder for _, _, decoder in decoders(code))]
    for thing in (code, *coders):
        if type(thing).__module__.startswith("sage_bms"):
            walk(thing)
    sent = copy(code.gens()[0])
    assert all(code.decode_to_code(sent, name, **options) is not sent for name, options, _ in decoders(code))


def test_results_of_abelian_decoding_share_nothing_mutable():
    table = s.SyndromeTable([[3, 5], [None, 1]], (GF(7)(3), GF(7)(3)))
    for thing in (table, table.locate(1), s.infer_syndromes(table, 1)):
        walk(thing)


def test_decoders_outlive_the_cache_of_arithmetics():
    codes = [make() for make in MAKERS.values()] + [s.HyperbolicAbelianCode(F4, (5, 5), 5)]
    living = [
        (code, code.decoder(name))
        for code in codes
        for name in {"BMS", "FarrGao"} & set(code.decoders_available())
    ]
    for p in filter(lambda p: ZZ(p).is_prime(), range(1000, 2000)):
        arithmetic(GF(p))
    gc.collect()
    for code, old in living:
        for decoder in (old, type(old)(code)):
            sent = code.gens()[-1]
            received = sent + int(decoder.decoding_radius() > 0) * code.ambient_space().gen(0)
            assert code.encode(decoder.decode_to_message(received)) == sent
            assert decoder.designed_distance() < 2 or decoder.decode_to_code(sent, [0]) == sent


@pytest.mark.parametrize(
    "zero",
    [s.HermitianCode(2, -1), s.AbelianCode(F2, (3,), [0, 1]), s.QuasiCyclicCode([[0 * x, 0]], 3)],
    ids=str,
)
def test_the_zero_code(zero):
    n, origin = zero.length(), zero.ambient_space().zero()
    assert zero.list() == [zero[0]] == [zero.an_element()] == [zero.random_element()] == [origin]
    assert zero.weight_distribution() == [1] + [0] * n and zero.dual_code().dimension() == n
    assert [0] * n in zero and [1] * n not in zero and zero.is_self_orthogonal() and zero.is_galois_closed()
    assert zero.encode([], "Systematic") == origin and len(zero.decode_to_message(origin)) == 0
    walk(zero)
