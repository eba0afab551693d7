"""One object of each class that users can hold.

Run as a script, this adds the samples that the file for this Sage lacks, and leaves the stored ones as they are.
"""

import pickle
from pathlib import Path
from zipfile import ZIP_DEFLATED, ZipFile

import sage_bms as s

FOLDER = Path(__file__).parent


def this_sage():
    from sage.version import version

    release = ".".join(version.split(".")[:2])
    return {"9.5": "sage-9", "10.8": "sage-10"}.get(release, f"sage-{release}")


def samples():
    from sage.coding import codes_catalog as codes
    from sage.rings.finite_rings.finite_field_constructor import GF
    from sage.rings.integer import Integer as Z
    from sage.rings.rational_field import QQ
    from sage.schemes.curves.constructor import Curve

    F4, F16, R, P = GF(4, "a"), GF(16, "a"), GF(7)["x,y"], GF(2)["x"]
    (x, y), z = R.gens(), P.gen()
    found = {
        "ring": s.BMSPolynomialRing(F16, "x,y", order="deglex"),
        "ring over QQ": s.BMSPolynomialRing(QQ, "t"),
    }

    module = s.PolynomialModule(R, 2, order="TOP", shifts=(0, 1))
    submodule = module.submodule([(x**2, y), (x * y, x)])
    found |= {
        "module": module,
        "vector": module((x, 1)),
        "submodule": submodule,
        "quotient": module / submodule,
    }
    found |= {"class": found["quotient"]((x**2, 0)), "resolution": submodule.free_resolution()}
    found |= {
        "Betti table": found["resolution"].betti_table(),
        "morphism": module.hom([(x, 0), (0, y)], module),
    }
    found["Schreyer module"] = s.PolynomialModule(R, 2, order="Schreyer", images=submodule.gens())
    found["ideal"] = s.vanishing_ideal([(0, 1), (2, 3), (2, 4)], R)

    table = [[2**i + j for j in range(5)] for i in range(5)]
    found |= {"recurrences": s.bms(table, R), "periodic": s.bms([[0, 1], [1, 3]], R, periods=(2, 2))}
    found |= {
        "steps": s.bms([1, 1, 2], QQ["t"]).steps(),
        "complete class": s.bms([0, 1, 1], P).complete_class(),
    }
    found |= {"several": s.bms_multiarray([table, [[1]]], R), "vectors": s.bms_vector([table, table], R)}
    found |= {
        "in a submodule": s.bms_submodule(table, R, [x, y]),
        "in a cone": s.bms_semigroup(table, R, [y, x * y]),
    }
    found["guessed"] = s.guess_relations(lambda i, j: 2**i + j, R)

    found["table recurrences"] = s.guess([1, 1, 2, 5, 14, 42, 132, 429, 1430, 4862])
    found["table relation"] = found["table recurrences"].relations()[0]
    found["Hom module"] = submodule.hom_module(submodule)
    found["Hom element"] = found["Hom module"].gen(0)

    g = z**8 + z**7 + z**6 + z**4 + 1
    curve = Curve(F4["x,y"]("y^2 + y + x^3"))
    places, (pole,) = curve.function_field().places_finite(), curve.places_at_infinity()
    grs = codes.GeneralizedReedSolomonCode(list(GF(7)), 3)
    ours = {
        "systematic": s.SystematicReedSolomonCode.ccsds(40, 8),
        "interleaved": s.InterleavedCode(grs, 2),
        "quasi-cyclic": s.QuasiCyclicCode([[g, z * g]], 15),
        "abelian": s.HyperbolicAbelianCode(GF(2), (7, 7), 5),
        "evaluation": s.PolynomialEvaluationCode(GF(7) ** 2, 6, R),
        "dual evaluation": s.PolynomialEvaluationCode(GF(3) ** 2, 5, GF(3)["x,y"]).dual_code(),
        "Hermitian": s.HermitianCode(2, 3),
        "norm-trace": s.NormTraceCode(2, 3, 20),
        "Klein": s.KleinCode(10),
        "dual Klein": s.KleinCode(10).dual_code(),
        "two-point": s.TwoPointHermitianCode(2, 3, 1),
        "C_ab": s.CabCode(y**2 - x**3 - 3, 5),
        "one-point": s.OnePointCode(R.ideal(y**2 - x**3 - 3), (2, 3), 5),
        "systematic BCH": s.SystematicBCHCode(28, 13),
        "quasi-twisted": s.QuasiCyclicCode([[[2, 1, 1], [2, 1, 1]]], 4, field=GF(3), twist=-1),
    }
    sages = {
        "GRS": grs,
        "BCH": codes.BCHCode(GF(2), Z(15), Z(5)),
        "Goppa": codes.GoppaCode(F16["z"]([F16.gen() ** 3, 1, 1]), list(F16)),
        "Reed-Muller": codes.ReedMullerCode(GF(2), 1, 4),
        "AG": codes.EvaluationAGCode(places, Z(3) * pole.divisor()),
    }
    found |= ours
    for family, code in (ours | sages).items():
        for kind, listed in (("decoder", code.decoders_available), ("encoder", code.encoders_available)):
            for name, cls in listed(classes=True).items():
                if cls.__module__.startswith("sage_bms") and cls.__name__ != "SystematicEncoder":
                    found[f"{family} {kind} {name}"] = getattr(code, kind)(name)

    del found["systematic decoder ErrorErasure"]  # it is Sage's, and its pickle names no class of ours
    found |= {
        "unsent parity": s.SystematicReedSolomonCode(47, 31, unsent=8),
        "flash page": s.SystematicBCHCode.flash(512, 8),
        "from shifts": s.QuasiCyclicCode.from_shifts([[1, 2, 4], [6, 5, 3]], 7),
        "modular abelian": s.AbelianCode(GF(2), (14,), generators=(z**3 + z + 1) ** 2),
        "fast encoder": s.GRSFastEvaluationEncoder(grs),
        "BPSK": s.BPSKChannel(GF(2) ** 7, 3),
        "FSK": s.FSKChannel(grs, 3),
        "punctured decoder": grs.punctured([0]).decoder("BMS"),
        "extended decoder": grs.extended_code().decoder("BMS"),
        "Hamming decoder": codes.HammingCode(GF(2), Z(3)).decoder("BMS"),
        "Golay decoder": codes.GolayCode(GF(2)).decoder("BMS"),
        "default decoder": s.HermitianCode(3, 6).decoder(),
        "default in place of BMS": s.AbelianCode(GF(2), (47,), [1]).decoder(),
    }
    word = [1] + [0] * 48
    syndromes = ours["abelian"].syndrome_table(word)
    found |= {
        "syndrome table": syndromes,
        "location": syndromes.locate(2),
        "inference": s.infer_syndromes(syndromes, 2),
    }
    found["key equation"] = grs.decoder("GroebnerKeyEquation").steps(word[:7])
    found["simulation"] = s.simulate(grs.decoder("BMS"), [0.0, 0.0], max_words=5, seed=0)  # no luck in it
    found["error rates"] = found["simulation"][0]
    return found


if __name__ == "__main__":
    with ZipFile(FOLDER / f"format-1-{this_sage()}.zip", "a", ZIP_DEFLATED) as archive:
        for name, sample in samples().items():
            if name not in archive.namelist():
                archive.writestr(name, pickle.dumps(sample, 2))
