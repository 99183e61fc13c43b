from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from scipy import stats

import shrimplib as sl
from shrimplib.production._viability import Conditions, viable
from shrimplib.studies import northeast

SEABOB = northeast.catches("seabob")
PEER = pd.read_csv(Path(__file__).parents[1] / "reference" / "catch-msy-results.csv")


def quick(catches=SEABOB, **settings):
    return sl.catch_msy(catches, **{"draws": 10_000, "rng": 1} | settings)


def as_the_script_reports(fit):
    first, second = fit.first_stage, fit.second_stage
    row = {
        "viable_stage1": first.r.size,
        "msy_stage1": stats.gmean(first.msy),
        "stage2_r_high": second.r_range[1],
        "stage2_k_low": second.k_range[0],
        "stage2_k_high": second.k_range[1],
        "viable_stage2": second.r.size,
    }
    for name, (value, low, high, _) in fit.to_frame().iterrows():
        row |= {name: value, f"{name}_low": low, f"{name}_high": high}
    return row


@pytest.mark.parametrize("species", northeast.SPECIES)
def test_both_stages_agree_with_the_original_script(species):
    fits = [sl.catch_msy(northeast.catches(species), rng=seed) for seed in range(10)]
    ours = pd.DataFrame(map(as_the_script_reports, fits))
    peer = PEER.loc[PEER["stock"] == species, ours.columns]
    standard_error = np.hypot(ours.sem(), peer.sem())
    assert ((ours.mean() - peer.mean()).abs() / standard_error).max() < 4


@pytest.mark.parametrize(
    ("species", "msy", "low", "high"),
    [("pink", 532, 357, 793), ("seabob", 7525, 5268, 10749), ("white", 3300, 2508, 4342)],
)
def test_one_run_reproduces_the_thesis(species, msy, low, high):
    estimate = sl.catch_msy(northeast.catches(species), rng=0).msy
    assert estimate.value == pytest.approx(msy, rel=0.02)
    assert (estimate.low, estimate.high) == pytest.approx((low, high), rel=0.04)


@pytest.mark.parametrize("seed", range(10))
def test_viability_agrees_with_whole_trajectories(seed):
    rng = np.random.default_rng(seed)
    catch, year = rng.uniform(20, 100, 15), int(rng.integers(15))
    r, k = rng.uniform(0.1, 2.5, 9000), rng.uniform(100, 2000, 9000)
    paths = sl.schaefer_biomass(catch, r=r, k=k, start=[[0.4], [0.45], [0.5]]) / k
    inside = ((paths > 0) & (paths <= 1)).all(axis=0)
    expected = inside & (paths[-1] <= 0.8) & (paths[year] >= 0.42) & (paths[year] <= 0.75)
    conditions = Conditions(catch, (0.4, 0.5), (year, 0.42, 0.75), (0, 0.8), 0)
    assert 0 < expected.mean() < 1
    np.testing.assert_array_equal(viable(r, k, conditions, rng), expected.any(axis=0))


def test_process_error_passes_pairs_with_the_closed_form_probability():
    # With no growth and no catch, B/k ends at 0.2 exp(e0 + e1): a lognormal.
    conditions = Conditions(np.zeros(1), (0.2, 0.2), None, (0.22, 1), 0.1)
    n = 200_000
    passed = viable(np.zeros(n), np.ones(n), conditions, np.random.default_rng(1)).mean()
    chance = stats.norm.sf(np.log(1.1), scale=0.1 * np.sqrt(2))
    assert passed == pytest.approx(chance, abs=4 * np.sqrt(chance * (1 - chance) / n))


def test_process_error_reaches_the_fit():
    assert quick(process_error=0.1).msy.value < 0.95 * quick().msy.value


@pytest.mark.parametrize(
    ("start", "count"), [((0.5, 0.9), 9), ((0.3, 0.6), 7), ((0.5, 0.62), 4), ((1, 1), 1)]
)
def test_starting_grid_includes_both_ends(start, count):
    grid = Conditions(np.ones(1), start, None, (0, 1), 0).starts()
    assert (grid[0], grid[-1], grid.size) == (*start, count)


@pytest.mark.parametrize("seed", range(5))
def test_limits_cover_the_msy_of_a_simulated_stock_whose_final_state_is_known(seed):
    rng = np.random.default_rng(seed)
    r, k = rng.uniform(0.3, 0.8), 10_000
    biomass, catch = 0.8 * k, []
    for harvest in np.linspace(0.1, 0.6, 30) * r * rng.lognormal(0, 0.1, 30):
        catch.append(harvest * biomass)
        biomass += r * biomass * (1 - biomass / k) - catch[-1]
    series = pd.Series(catch, index=range(1990, 2020))
    fit = quick(series, start=(0.7, 0.9), end=(biomass / k - 0.1, biomass / k + 0.1))
    assert fit.msy.low < r * k / 4 < fit.msy.high


def test_default_ranges_at_exactly_half_of_the_largest_catch():
    fit = quick(pd.Series([50] + [100] * 10 + [50], index=range(2000, 2012)))
    assert (fit.start, fit.end) == ((0.3, 0.6), (0.01, 0.4))


def test_the_intermediate_range_applies_at_the_start_of_its_year():
    fit = quick(start=(0.7, 0.7), intermediate=(2001, 0.7, 0.75))
    pairs = fit.second_stage
    share = sl.schaefer_biomass(SEABOB["catch"], r=pairs.r, k=pairs.k, start=0.7) / pairs.k
    assert np.all((share[2001 - 1978] >= 0.7) & (share[2001 - 1978] <= 0.75))
    assert "B/k in 2001 0.7 to 0.75" in repr(fit)


@pytest.mark.parametrize("factor", [1e-3, 1e3])
def test_the_unit_of_catch_only_scales_the_answer(factor):
    scaled, plain = quick(SEABOB.assign(catch=SEABOB["catch"] * factor)), quick()
    assert scaled.msy.value == pytest.approx(factor * plain.msy.value)
    assert scaled.r.value == pytest.approx(plain.r.value)


def test_a_seed_repeats_the_answer_and_is_recorded():
    assert quick(rng=5).msy == quick(rng=np.random.default_rng(5)).msy != quick(rng=6).msy
    assert quick(rng=5).seed == 5


def test_the_users_table_is_left_alone():
    backwards = SEABOB.iloc[::-1].copy()
    assert quick(backwards).msy == quick().msy
    pd.testing.assert_frame_equal(backwards, SEABOB.iloc[::-1])


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        ({"r": (1.0, 0.2)}, r"r is reversed.*\(0.2, 1\)"),
        ({"k": (9e4, 2e4)}, "k is reversed"),
        ({"start": (0.9, 0.5)}, "start is reversed"),
        ({"end": (0.7, 0.3)}, "end is reversed"),
        ({"intermediate": (1990, 0.7, 0.3)}, "intermediate is reversed"),
        ({"r": (0, 1)}, "0 < low < high"),
        ({"r": (20, 100)}, "not percentages"),
        ({"r": 0.5}, "two numbers"),
        ({"r": "high"}, "two numbers"),
        ({"end": (30, 70)}, "0.4 for 40%"),
        ({"intermediate": (1970, 0.1, 0.9)}, "1978 to 2007"),
        ({"intermediate": (0.1, 0.9)}, r"\(year, low, high\)"),
        ({"process_error": 5}, "0.05 for 5%"),
        ({"draws": 10.5}, "whole number"),
        ({"rng": -1}, "rng is -1"),
        ({"k": (10, 100)}, "No viable r-k pair.*Raise the high end of k"),
        ({"k": (1e7, 1e8)}, "No viable r-k pair.*Lower the low end of k"),
        ({"intermediate": (1990, 0.01, 0.02)}, "No viable r-k pair.*Widen.*intermediate"),
        ({"draws": 20}, "Too few viable.*raise draws"),
    ],
)
def test_bad_settings_say_what_to_change(settings, message):
    with pytest.raises(sl.InputError, match=message):
        quick(**settings)


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        ({"catches": SEABOB.tail(5)}, "5 year"),
        ({"draws": 300}, "move with the seed"),
        ({"k": (11_000, 40_000)}, "high end of k"),
        ({"k": (100_000, 500_000)}, "low end of k"),
        ({"end": (0, 1)}, "cap on k"),
        ({"r": (1.4, 2.5)}, "far too narrow"),
        ({"catches": SEABOB.replace({8606: 900})}, "incomplete"),
    ],
)
def test_doubtful_results_warn(settings, message):
    with pytest.warns(sl.AssessmentWarning) as caught:
        quick(**settings)
    assert any(message in str(warning.message) for warning in caught)
