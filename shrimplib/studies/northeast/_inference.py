"""Work back from the printed yield-per-recruit results to the inputs that the thesis omits."""

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd
from scipy.optimize import least_squares, minimize

from shrimplib._checks import Floats, InputError, choice, positive
from shrimplib._results import Result
from shrimplib.growth._von_bertalanffy import VonBertalanffy
from shrimplib.studies.northeast._tables import SPECIES, per_recruit_table, regional_means
from shrimplib.yields._per_recruit import YieldPerRecruit, yield_per_recruit

# M is always fitted. Table 2's seabob K vary far more than its L-infinity, and it gives
# no total L-infinity for white shrimp, so those two are fitted as well.
_FROM_TABLE_2 = {"pink": ("linf_mm", "k"), "seabob": ("linf_mm",), "white": ("k",)}
_FIRST_GUESS = {"linf_mm": 200.0, "k": 1.2, "m": 2.0}


@dataclass(frozen=True, repr=False)
class InferredInputs(Result):
    """Inputs under which the model comes closest to the thesis. They are not measurements.

    ``scale_g`` stands for W∞ exp(M (tr - t0)), whose parts cannot be told apart. ``fitted`` names
    the inputs that were fitted to the printed Fmax. ``worst_miss`` is the largest gap to a printed
    Fmax, in units of its rounding error: at 1 or less, every Fmax rounds to the printed one.
    """

    species: str
    linf_mm: float
    k: float
    m: float
    scale_g: float
    fitted: tuple[str, ...]
    worst_miss: float

    def curve(self, capture_mm: float) -> YieldPerRecruit:
        """The yield curve at one length at first capture, on the thesis's scale."""
        growth = VonBertalanffy(self.linf_mm, self.k)
        return yield_per_recruit(
            growth, m=self.m, winf_g=self.scale_g, capture_mm=capture_mm, recruit_mm=0
        )

    def to_frame(self) -> pd.DataFrame:
        """Each input, and whether it was held or fitted."""
        origins = {
            name: "fitted to Fmax" if name in self.fitted else "held" for name in _FIRST_GUESS
        }
        origins["scale_g"] = "fitted to the yields"
        values = {name: getattr(self, name) for name in origins}
        return pd.DataFrame({"value": values, "origin": origins}).rename_axis("input")

    def _title(self) -> str:
        return f"Inferred inputs for {self.species} shrimp"


def infer_inputs(species: str, *, k: float | None = None) -> InferredInputs:
    """Fit the omitted inputs to the printed Fmax, then one scale factor to the printed yields.

    Each fit makes the worst gap as small as it can, in units of the rounding error. The printed
    F0.1 are never used. Pink shrimp hold L∞ and K at the means of Table 2's Northeast rows,
    seabob hold L∞, and white shrimp hold K.

    Parameters
    ----------
    species
        ``"pink"``, ``"seabob"`` or ``"white"``.
    k
        Hold K at this value instead, from 0.1 to 4 per year, and fit L∞ and M. This shows what
        else would fit.

    Examples
    --------
    >>> print(f"{infer_inputs('pink').m:.2f}")
    2.20
    """
    choice("species", species, SPECIES)
    if k is None:
        held = {name: float(regional_means(species)[name]) for name in _FROM_TABLE_2[species]}
    elif 0.1 <= positive("k", k) <= 4:
        held = {"k": float(k)}
    else:
        raise InputError(f"k is {k:g}. Give a growth coefficient from 0.1 to 4 per year.")
    free = tuple(name for name in _FIRST_GUESS if name not in held)
    printed, rounding = (per_recruit_table(c).loc[species] for c in ("published", "rounding"))
    lengths = printed.index.to_numpy(dtype=float)

    def curves(inputs: InferredInputs) -> list[YieldPerRecruit]:
        # Built directly: a trial far from the answer should not trip the checks on users' input.
        growth = VonBertalanffy(inputs.linf_mm, inputs.k)
        return [YieldPerRecruit(growth, inputs.m, 1.0, length, 0.0) for length in lengths]

    def trial(values: Floats) -> InferredInputs:
        inputs = held | dict(zip(free, values.tolist(), strict=True))
        return InferredInputs(species, **inputs, scale_g=1.0, fitted=free, worst_miss=np.nan)

    def misses(values: Floats) -> Floats:
        # Reciprocals stay finite where a trial has no maximum. Near a fit, this is the plain gap.
        ratios = printed["fmax"] / [curve.fmax for curve in curves(trial(values))]
        return ((1 - ratios) * printed["fmax"] / rounding["fmax"]).to_numpy()

    guess = _FIRST_GUESS | held
    if "linf_mm" in free:  # start where the cohort peaks above every printed length
        guess["linf_mm"] = 1.3 * lengths.max() * (1 + guess["m"] / (3 * guess["k"]))
    lowest = [1.01 * lengths.max() if name == "linf_mm" else 0.01 for name in free]
    best = trial(_minimax(misses, [guess[name] for name in free], lowest))
    gaps = (printed["fmax"] - [curve.fmax for curve in curves(best)]) / rounding["fmax"]

    unscaled = np.array([curve.max_yield_g for curve in curves(best)])
    each, error = printed["yield_g"] / unscaled, rounding["yield_g"] / unscaled
    (scale,) = _minimax(lambda x: ((x[0] - each) / error).to_numpy(), [each.mean()], [0.0])
    return replace(best, scale_g=float(scale), worst_miss=float(gaps.abs().max()))


def _minimax(misses: Callable[[Floats], Floats], guess: list[float], lowest: list[float]) -> Floats:
    """The values whose worst miss is smallest. Rounding error has a hard limit, unlike noise."""
    near = least_squares(misses, guess, bounds=(lowest, np.inf), x_scale="jac").x

    # The last unknown is a bound on every miss; the others are multiples of the nearby answer.
    def slack(unknowns: Floats) -> Floats:
        miss = misses(unknowns[:-1] * near)
        return np.concatenate([unknowns[-1] - miss, unknowns[-1] + miss])

    fit = minimize(
        lambda unknowns: unknowns[-1],
        [*np.ones(near.size), np.abs(misses(near)).max()],
        method="SLSQP",
        bounds=[(0.9, 1.1)] * near.size + [(0, None)],
        constraints={"type": "ineq", "fun": slack},
    )
    return fit.x[:-1] * near
