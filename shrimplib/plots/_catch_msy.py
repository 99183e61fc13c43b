"""The six panels that report a Catch-MSY run."""

import matplotlib.pyplot as plt
import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import LogLocator, MaxNLocator, NullFormatter, StrMethodFormatter

from shrimplib._results import Estimate
from shrimplib.plots._theme import COLOURS, themed
from shrimplib.production._catch_msy import CatchMSY, CatchMSYStage

_R, _K = "r (per year)", "k (t)"


def catch_msy_panels(fit: CatchMSY, *, title: str = "") -> Figure:
    """Draw the catches (A), the viable pairs of each stage (B, C), and r, k and MSY (D to F).

    Solid red lines mark an estimate, and dashed ones its limits. ``title`` is shown as typed.
    """
    with themed():
        figure, axes = plt.subplots(3, 2, figsize=(7, 7.8))
        a, b, c, d, e, f = axes.flat
        if title:
            figure.suptitle(title, fontweight="bold", parse_math=False)

        a.plot(fit.catches["year"], fit.catches["catch"], ".-", color=COLOURS["blue"], lw=1.5)
        a.set(title="A  Catches and MSY", xlabel="Year", ylabel="Catch (t)")
        a.xaxis.set_major_locator(MaxNLocator(4, integer=True, steps=[1, 2, 5, 10]))
        _pairs(b, fit.first_stage, "B  Viable pairs, stage 1")
        _pairs(c, fit.second_stage, "C  Viable pairs, stage 2")
        r = np.array(fit.second_stage.r_range)
        for msy, style in _marks(fit.msy):
            a.axhline(msy, **style)
            c.plot(r, 4 * msy / r, **style)
        a.set_ylim(bottom=0)

        for ax, values, estimate, heading, label in [
            (d, fit.second_stage.r, fit.r, "D  Growth rate", _R),
            (e, fit.second_stage.k, fit.k, "E  Carrying capacity", _K),
            (f, fit.second_stage.msy, fit.msy, "F  MSY", "MSY (t per year)"),
        ]:
            ax.hist(values, bins=30, color=COLOURS["sky"])
            ax.set(title=heading, xlabel=label, ylabel="Viable pairs")
            ax.xaxis.set_major_locator(MaxNLocator(4, steps=[1, 2, 2.5, 5, 10]))
            for value, style in _marks(estimate):
                ax.axvline(value, **style)
        figure.legend(
            f.lines[:2],
            ["Estimate", "Limits (2 SD of the logs)"],
            loc="outside lower center",
            ncols=2,
        )
    return figure


def _pairs(ax: Axes, stage: CatchMSYStage, title: str) -> None:
    ax.loglog(
        stage.r, stage.k, ".", markersize=1.5, alpha=0.3, color=COLOURS["blue"], rasterized=True
    )
    ax.set(title=title, xlabel=_R, ylabel=_K, xlim=stage.r_range, ylim=stage.k_range)
    for axis, (low, high) in [(ax.xaxis, stage.r_range), (ax.yaxis, stage.k_range)]:
        axis.set_major_locator(LogLocator(subs=(1, 2, 5)) if high > 5 * low else MaxNLocator(4))
        axis.set_major_formatter(StrMethodFormatter("{x:.10g}"))
        axis.set_minor_formatter(NullFormatter())


def _marks(estimate: Estimate) -> list[tuple[float, dict]]:
    solid = {"color": COLOURS["red"], "linewidth": 2}
    dashed = solid | {"linewidth": 1.2, "linestyle": "--"}
    return [(estimate.value, solid), (estimate.low, dashed), (estimate.high, dashed)]
