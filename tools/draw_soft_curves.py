"""Draw the curves of doc/list_and_soft.rst into doc/pictures, beside the published points. It takes some minutes."""

from pathlib import Path

import session  # noqa: F401
from sage.plot.line import line2d

from sage_bms import BPSKChannel, FSKChannel, SystematicReedSolomonCode, plot_error_rates, simulate

FOLDER = Path(__file__).resolve().parent.parent / "doc/pictures"


def draw(name: str, channel: type, code: SystematicReedSolomonCode, decoders: dict, published: dict) -> None:
    """``decoders`` has a name, options and levels of noise for each label; ``published`` a marker and points."""
    runs = {
        label: simulate(code.decoder(kind, **options), [channel(code, x) for x in levels], errors=40, seed=1)
        for label, (kind, options, levels) in decoders.items()
    }
    picture = plot_error_rates(runs)
    for label, (marker, points) in published.items():
        picture += line2d(
            points, color="black", marker=marker, markersize=8, linestyle="", legend_label=label
        )
    picture.save(str(FOLDER / f"{name}.png"), figsize=(6.5, 4.5), dpi=80)


draw(
    "soft_bpsk",
    BPSKChannel,
    SystematicReedSolomonCode(255, 239),
    {
        "hard decisions": ("BMS", {}, (5.6, 6.0, 6.4, 6.8)),
        "GMD": ("GMD", {}, (5.6, 6.0, 6.4, 6.8)),
        "Koetter–Vardy": ("KoetterVardy", {}, (5.6, 6.0, 6.4)),
        "Chase": ("Chase", {}, (5.6, 6.0, 6.4)),
    },
    {"AFF3CT: hard decisions": ("x", [(6.0, 1.94e-1), (6.4, 2.85e-2), (6.8, 2.11e-3)])},
)
draw(
    "soft_fsk",
    FSKChannel,
    SystematicReedSolomonCode(63, 12, 64),
    {
        "hard decisions": ("BMS", {}, (4.1, 4.6, 5.1, 5.6, 6.1)),
        "Koetter–Vardy, 15": ("KoetterVardy", {"multiplicity": 15}, (4.1, 4.6, 5.1)),
        "random erasures, 100,000": ("RandomErasures", {"trials": 10**5}, (4.1, 4.6, 5.1)),
    },
    {
        "published: hard decisions": ("x", [(5.1, 0.994), (5.6, 0.954), (6.1, 0.75)]),
        "published: Koetter–Vardy": ("+", [(4.1, 0.69), (4.6, 0.374), (5.1, 0.102), (5.6, 0.016)]),
        "published: random erasures": ("*", [(4.1, 0.469), (4.6, 0.178), (5.1, 0.047), (5.6, 0.0058)]),
    },
)
