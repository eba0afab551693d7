"""What a release stored must open whole in every later one."""

import pickle
from zipfile import ZipFile

import pytest
from pickles.stored_samples import FOLDER, samples, this_sage
from sage.coding.decoder import Decoder
from sage.misc.persist import dumps, loads

import sage_bms

FILES = sorted(FOLDER.glob("format-*.zip"))
OWN = [path for path in FILES if path.stem.endswith(this_sage())]
# Sage 9.5 loads no finite field that Sage 10 saved.
FOREIGN = [path for path in FILES if path not in OWN and this_sage() != "sage-9"]


@pytest.fixture(scope="module")
def fresh():
    return samples()


def answers(decoder, word):
    decoded = decoder.decode_to_code(word)
    return decoded if isinstance(decoded, list) else [decoded]


def check(name, opened, expected):
    if name == "guessed":  # which spare values a search asks for is no part of the format
        assert repr(opened).splitlines()[0] == repr(expected).splitlines()[0]
        assert (opened.polynomials(), opened.footprint()) == (expected.polynomials(), expected.footprint())
        assert all(sage_bms.far_term(expected, e) == value for e, value in opened.table().items())
        assert 0 < opened.spare_values() < opened.values_asked() == len(opened.table())
        return
    assert type(opened).__name__ == type(expected).__name__ and repr(opened) == repr(expected), name
    if name not in ("complete class", "error rates") and not name.startswith("AG"):  # these hold no equality
        assert opened == expected, name
    if isinstance(opened, Decoder):
        errors = opened.decoding_radius()
        assert opened.code().zero() in answers(
            opened, [1] * errors + [0] * (opened.code().length() - errors)
        ), name


@pytest.mark.parametrize("path", OWN, ids=lambda path: path.stem)
def test_stored_samples_open(path, fresh):
    with ZipFile(path) as archive:
        for name in archive.namelist():
            check(name, pickle.loads(archive.read(name)), fresh[name])


@pytest.mark.parametrize("path", FOREIGN, ids=lambda path: path.stem)
def test_samples_of_another_sage_take_our_words_and_vectors(path, fresh):
    """Their finite fields are unequal to ours, and Sage itself cannot load some of its own codes."""
    lost = ("AG", "BCH") if path.stem.endswith("sage-9") else ("AG",)
    with ZipFile(path) as archive:
        opened = {n: pickle.loads(archive.read(n)) for n in archive.namelist() if not n.startswith(lost)}
    for name, sample in opened.items():
        assert type(sample).__name__ == type(fresh[name]).__name__, name
        if isinstance(sample, Decoder):
            codeword = fresh[name].code().generator_matrix()[-1]
            damage = codeword.parent().gen(0) * min(sample.decoding_radius(), 1)
            assert repr(codeword) in map(repr, answers(sample, codeword + damage)), name
    for generator in fresh["submodule"].gens():
        assert generator in opened["submodule"] and opened["quotient"](generator).is_zero()
    assert fresh["vector"] not in opened["submodule"]


def test_samples_survive_saving(fresh):
    for name, sample in fresh.items():
        check(name, loads(dumps(sample)), sample)


def test_every_public_class_has_a_stored_sample(fresh):
    assert len(FILES) >= 3
    for path in FILES:
        with ZipFile(path) as archive:
            assert set(archive.namelist()) == set(fresh), path.name
    for name in sage_bms.__all__:
        if isinstance(cls := getattr(sage_bms, name), type) and cls is not sage_bms.DecodingError:
            assert any(isinstance(sample, cls) for sample in fresh.values()), name
