"""``pade`` on the forms in which a series comes: lazy ones, rational functions and expressions."""

import pytest
from sage.rings.finite_rings.finite_field_constructor import GF
from sage.rings.function_field.constructor import FunctionField
from sage.rings.integer_ring import ZZ
from sage.rings.lazy_series_ring import LazyLaurentSeriesRing
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.rings.power_series_ring import PowerSeriesRing
from sage.rings.rational_field import QQ

from sage_bms import pade

try:
    from sage.rings.lazy_series_ring import LazyPowerSeriesRing
except ImportError:
    from sage.combinat.species.series import LazyPowerSeriesRing


def fraction(t):
    return (1 + 3 * t**2) / (1 - t - 2 * t**3) ** 2


@pytest.mark.parametrize("base", [ZZ, QQ, GF(7), GF(9, "a")], ids=str)
def test_every_form_gives_what_the_power_series_does(base):
    field = base.fraction_field()
    series, t = fraction(PowerSeriesRing(field, "t").gen()), field["t"].gen()
    rings = (
        base["t"],
        PolynomialRing(base, 1, "t"),
        FunctionField(field, "t"),
        LazyLaurentSeriesRing(base, "t"),
    )
    for f in (fraction(ring.gen()) for ring in rings):
        for m, n in (0, 0), (3, 0), (0, 3), (2, 3), (8, 8):
            b, a = pade(f, m, n)
            assert (b, a) == pade(series, m, n) and a.parent() is t.parent()
        assert b / a == fraction(t)
        assert pade(f, t.parent().ideal(t**5)) == pade(series, 2, 2)


def test_lazy_power_series():
    s, t = LazyPowerSeriesRing(QQ, names="s").gen(), QQ["s"].gen()
    assert pade(s.exp() if hasattr(s, "exp") else s.exponential(), 2, 2) == (
        t**2 + 6 * t + 12,
        t**2 - 6 * t + 12,
    )
    z = LazyLaurentSeriesRing(QQ, "s").gen()
    assert pade(1 / (1 - z) - 1 / (1 - z), 2, 2) == (0, 1)  # its valuation is never found


def test_fractions_modulo_any_ideal():
    R, S = QQ["x,y"], QQ["t"]
    (x, y), t = R.gens(), S.gen()
    for f, ideal in [
        ((x**3 + y) / (1 + x * y + y), R.ideal(x, y) ** 4),
        (x / (y + 5), R.ideal(x**2 - 2, y**3 - x)),
        (fraction(t), S.ideal(t**5 - 2)),
    ]:
        b, a = pade(f, ideal)
        assert a * f.numerator() - b * f.denominator() in ideal
        inverse = f.denominator().inverse_mod(ideal if ideal.ring() is R else ideal.gen())
        assert (b, a) == pade(f.numerator() * inverse, ideal)


def test_coefficients_that_use_the_name_of_the_variable():
    x = QQ["x"].gen()
    b, a = pade([x**n for n in range(4)], 1, 2)
    assert b / a == 1 / (1 - x * a.parent().gen())


def test_symbolic_expressions():
    x, t = pytest.importorskip("sage.symbolic.ring").SR.var("t"), QQ["t"].gen()
    assert pade(x.exp(), 2, 2) == (t**2 + 6 * t + 12, t**2 - 6 * t + 12)
    assert pade(fraction(x), 3, 3) == pade(fraction(t), 3, 3)
    for f in 1 / x, x.sqrt(), (x + 1).exp(), (0.5 * x).exp():
        with pytest.raises(ValueError, match="no polynomial|floating"):
            pade(f, 1, 1)


def test_refusals():
    t, z, (x, y) = QQ["t"].gen(), LazyLaurentSeriesRing(QQ, "t").gen(), QQ["x,y"].gens()
    for arguments, error, message in [
        ((1 / t, 1, 1), ValueError, "pole"),
        ((1 / (z - z**2), 1, 1), ValueError, "pole"),
        ((1 / (t - 1), t.parent().ideal(t**2 - 1)), ValueError, "vanishes at a zero"),
        ((1 / (x - y), x.parent().ideal(x, y**2)), ValueError, "vanishes at a zero"),
        ((1 / (1 - z), t.parent().ideal(t**2 - 1)), ValueError, "no end"),
        ((1 / (1 - x - y), 1, 1), TypeError, "one variable"),
        ((len, 1, 1), TypeError, "expected a series"),
    ]:
        with pytest.raises(error, match=message):
            pade(*arguments)


def test_a_polynomial_as_a_dictionary():
    (t,), (x, y) = QQ["t"].gens(), QQ["x,y"].gens()
    for ideal in t.parent().ideal(t**4), t.parent().ideal(t**3 - 2):
        assert pade({0: 1, 2: 3}, ideal) == pade(1 + 3 * t**2, ideal)
    ideal = x.parent().ideal(x, y) ** 3
    assert pade({(0, 0): 1, (1, 1): 2, (0, 1): 5}, ideal) == pade(1 + 2 * x * y + 5 * y, ideal)
