r"""
Drawing error rates on a logarithmic scale.
"""

from itertools import cycle
from typing import NamedTuple

from sage_bms._compat import set_show_options
from sage_bms._types import Picture

_COLORS = ("#1f5fa8", "#2e8b57", "#c0392b", "#8e44ad", "#d68910", "#17a2b8", "#555555")


class Curve(NamedTuple):
    r"""Each of the ``points`` is a level of noise, an estimate and the ends of its interval."""

    label: str
    points: list[tuple[float, float, float, float]]
    #: Whether to mark the upper bound where no error was seen.
    shows_bounds: bool


def plot_curves(
    curves: list[Curve], axes: tuple[str, str], is_falling: bool, options: dict[str, object]
) -> Picture:
    r"""Return the curves with their intervals, and a legend in the corner that they leave free."""
    from sage.plot.graphics import Graphics
    from sage.plot.line import line2d

    picture = Graphics()
    for (label, points, shows_bounds), color in zip(curves, cycle(_COLORS)):
        if seen := [point for point in points if point[1]]:
            picture += line2d([point[:2] for point in seen], color=color, marker="o", legend_label=label)
        for level, _, low, high in seen:
            picture += line2d([(level, low), (level, high)], color=color, marker="_")
        if shows_bounds and (
            bounds := [(level, high) for level, estimate, _, high in points if not estimate]
        ):
            picture += line2d(bounds, color=color, marker="v", linestyle="", legend_label=f"{label}: at most")
    picture.axes_labels(list(axes))
    corner = "lower left" if is_falling else "lower right"
    picture.set_legend_options(loc=corner, handlelength=1.5, numpoints=1, shadow=False, font_weight="normal")
    # A sum of pictures keeps these options, and forgets labels that were only set.
    labels = {"axes_labels": list(axes), "axes_labels_size": 1.1}
    set_show_options(
        picture, {"scale": "semilogy", "frame": True, "axes": False, "gridlines": True, **labels, **options}
    )
    return picture
