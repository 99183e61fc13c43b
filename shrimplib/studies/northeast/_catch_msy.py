"""Our values for the thesis's landings and Catch-MSY results (sections 3.1 and 3.4)."""

import math

import pandas as pd
from scipy.special import stdtrit

from shrimplib.production._catch_msy import CatchMSY, catch_msy
from shrimplib.studies._ledger import Computed
from shrimplib.studies.northeast._tables import SPECIES, catches
from shrimplib.tables._datasets import load_dataset

_RUNS = 10
# The printed result is one random run, so the tolerance is the 99% prediction interval for one.
_SPREADS = stdtrit(_RUNS - 1, 0.995) * math.sqrt(1 + 1 / _RUNS)
_RANDOM_NOTE = (
    f"Mean of {_RUNS} runs of 100,000 draws a stage. The tolerance is the printed rounding plus "
    "the range in which 99% of single runs fall."
)
_TOTAL_NOTE = "The text describes Table 1; ours is the table's own value."
_WHITE_NOTE = (
    "The text gives 1.2 for both stages, but stage 2 reaches 1.2 times the largest viable r. "
    "We start from 1.0, as printed for the other two species, which gives the printed stage 2."
)


def computed() -> dict[str, Computed]:
    totals = load_dataset("northeast_landings").set_index("year")["total"]
    ours = {f"total.{year}": Computed(total, _TOTAL_NOTE) for year, total in totals.items()}
    for species in SPECIES:
        fits = [catch_msy(catches(species), rng=seed) for seed in range(_RUNS)]
        for name, values in pd.DataFrame(map(_random_results, fits)).items():
            error = _SPREADS * values.std()
            ours[f"{species}.{name}"] = Computed(values.mean(), _RANDOM_NOTE, error)
        ranges = {
            "first_k": fits[0].first_stage.k_range,
            "start": fits[0].start,
            "end": fits[0].end,
        }
        for name, (low, high) in ranges.items():
            ours[f"{species}.{name}_low"] = Computed(low)
            ours[f"{species}.{name}_high"] = Computed(high)
        if species == "white":
            ours["white.first_r_high"] = Computed(fits[0].first_stage.r_range[1], _WHITE_NOTE)
    return ours


def _random_results(fit: CatchMSY) -> dict[str, float]:
    results = {"r": fit.r.value, "second_r_high": fit.second_stage.r_range[1]}
    for name, estimate in {"msy": fit.msy, "k": fit.k}.items():
        results |= {
            name: estimate.value,
            f"{name}_low": estimate.low,
            f"{name}_high": estimate.high,
        }
    return results
