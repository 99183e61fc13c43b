"""Yield and biomass per recruit over F and length at first capture."""

from dataclasses import replace

import matplotlib.pyplot as plt
import numpy as np
from matplotlib.axes import Axes
from matplotlib.colors import ListedColormap
from matplotlib.contour import ContourSet
from matplotlib.ticker import MaxNLocator
from scipy.spatial.distance import cdist

from shrimplib import _checks as checks
from shrimplib._checks import InputError, Range
from shrimplib.plots._theme import COLOURS, themed
from shrimplib.yields._per_recruit import YieldPerRecruit

# The pale half of one hue: it reads in greyscale, and dark lines stay clear on top of it.
_FILL = ListedColormap(plt.get_cmap("Blues")(np.linspace(0, 0.55, 256)))


def isopleths(
    curve: YieldPerRecruit,
    *,
    quantity: str = "yield",
    f: Range = (0, 10),
    capture_mm: Range | None = None,
    ax: Axes | None = None,
) -> Axes:
    """Draw lines of equal yield, or equal biomass, with F0.1 and Fmax across them.

    Parameters
    ----------
    curve
        The stock. Its length at first capture is varied and the rest is held.
    quantity
        ``"yield"`` in g per recruit, or ``"biomass"``: the mean biomass above the length at first
        capture, in g per yearly recruit.
    f
        The range of fishing mortality, per year.
    capture_mm
        The range of lengths. By default from a fifth of L∞, or from
        recruitment if that is later, to nine tenths of the way from recruitment to L∞.
    ax
        Where to draw; by default a new figure, which also gets a legend.
    """
    checks.choice("quantity", quantity, ("yield", "biomass"))
    linf, recruit = curve.growth.linf_mm, curve.recruit_mm
    if capture_mm is None:
        capture_mm = max(recruit, linf / 5), recruit + 0.9 * (linf - recruit)
    low, high = checks.positive_range("capture_mm", capture_mm)
    if low < recruit or high >= linf:
        raise InputError(
            f"capture_mm is ({low:g}, {high:g}). Give a range from recruit_mm ({recruit:g}) "
            f"to below linf_mm ({linf:g})."
        )
    rates = np.linspace(*checks.ordered_range("f", f), 121)
    lengths = np.linspace(low, high, 121)
    curves = [replace(curve, capture_mm=length) for length in lengths]
    values = np.array([c.at(rates) if quantity == "yield" else c.biomass_at(rates) for c in curves])
    # Biomass falls by orders of magnitude, so even steps would crowd into one corner.
    levels = (
        MaxNLocator(7).tick_values(0, values.max())
        if quantity == "yield"
        else [0, *(float(f"{values.max() * 2.0**n:.1g}") for n in range(-5, 2))]
    )

    with themed():
        alone = ax is None
        if ax is None:
            _, ax = plt.subplots(figsize=(6, 4.4))
        shades = _FILL(np.linspace(0, 1, len(levels) - 1))
        ax.contourf(rates, lengths, values, levels, colors=shades)
        lines = ax.contour(rates, lengths, values, levels[1:], colors="#555555", linewidths=0.6)
        ax.plot([c.f01 for c in curves], lengths, color=COLOURS["black"], label="$F_{0.1}$")
        ax.plot([c.fmax for c in curves], lengths, "--", color=COLOURS["red"], label="$F_{max}$")
        ax.set(xlim=f, ylim=(low, high))
        ax.set(xlabel="Fishing mortality F (per year)", ylabel="First capture (mm)")
        spots = _label_spots(ax, lines)
        ax.clabel(lines, manual=spots, fmt="%g", fontsize=9, colors=COLOURS["black"])
        if alone:
            ax.set_title(f"{quantity.title()} per recruit (g)")
            ax.figure.legend(loc="outside lower center", ncols=2)
    return ax


def _label_spots(ax: Axes, lines: ContourSet) -> list[tuple[float, float]]:
    """For each contour, the point that is furthest from the frame, the curves and other labels."""
    taken = np.vstack([line.get_xydata() for line in ax.lines])
    taken = ax.transLimits.transform(taken[np.isfinite(taken).all(axis=1)])
    spots = []
    for vertices in (np.asarray(path.vertices) for path in lines.get_paths() if len(path)):
        points = ax.transLimits.transform(vertices)
        to_frame = np.minimum(points, 1 - points).min(axis=1)
        room = np.minimum(to_frame, cdist(points, taken).min(axis=1))
        if room.max() > 0.06:
            spots.append(tuple(vertices[room.argmax()]))
            taken = np.vstack([taken, points[room.argmax()]])
    return spots
