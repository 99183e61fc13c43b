import dataclasses
import math

import numpy as np
import pytest
from scipy.integrate import quad
from scipy.optimize import minimize_scalar

import shrimplib as sl

GROWTH = sl.VonBertalanffy(200, 1.2)
INPUTS = {"m": 2.2, "winf_g": 58, "capture_mm": 90, "recruit_mm": 60}


def curve(growth=GROWTH, **change):
    return sl.yield_per_recruit(growth, **INPUTS | change)


def random_curve(seed):
    rng = np.random.default_rng(seed)
    growth = sl.VonBertalanffy(*rng.uniform([40, 0.4, -0.3], [300, 5, 0.3]))
    capture = rng.uniform(0.25, 0.85) * growth.linf_mm
    m = rng.uniform(0.7, 3) * growth.k
    return curve(growth, m=m, capture_mm=capture, recruit_mm=rng.random() * capture)


def integrated_biomass(c, f, from_mm):
    t_r, t_c, first = c.growth.age_at([c.recruit_mm, c.capture_mm, from_mm])

    def cohort(t):
        alive = math.exp(-c.m * (t - t_r) - f * max(t - t_c, 0))
        return alive * c.winf_g * (c.growth.length_at(t) / c.growth.linf_mm) ** 3

    kink = max(first, t_c)
    return quad(cohort, first, kink)[0] + quad(cohort, kink, np.inf, epsabs=1e-12)[0]


def from_peer(row):
    growth = sl.VonBertalanffy(100, row.k, row.t0)
    capture, recruit = growth.length_at([row.tc, row.tr])
    return curve(growth, m=row.m, winf_g=row.winf, capture_mm=capture, recruit_mm=recruit)


def test_curves_match_tropfishr(third_party):
    table = third_party("length-and-depletion/ypr_curves.csv")
    ours = [(from_peer(r).at(r.f), from_peer(r).biomass_at(r.f)) for r in table.itertuples()]
    np.testing.assert_allclose(ours, table[["ypr", "bpr"]], rtol=1e-6)


def test_reference_points_match_tropfishr_whose_f01_is_f_at_e01(third_party):
    table = third_party("length-and-depletion/ypr_reference_points.csv")
    curves = [from_peer(row) for row in table.itertuples()]
    np.testing.assert_allclose([(c.fmax, c.f01) for c in curves], table[["fmax", "f01"]], rtol=1e-6)
    # The package reads its answer off a grid in steps of 0.001.
    np.testing.assert_allclose([c.f_at_e01 for c in curves], table["peer_f01"], atol=0.001)


def test_closed_form_when_fishing_starts_at_length_zero():
    c, z = curve(capture_mm=0, recruit_mm=0), 3 + 2.2
    assert c.at(3) == pytest.approx(3 * 58 * 6 * 1.2**3 / np.prod(z + 1.2 * np.arange(4)))


def test_closed_form_f01_when_growth_is_over():
    # Yield tends to W F / (F + M), whose slope falls to a tenth at M (sqrt(10) - 1).
    assert curve(capture_mm=199.9999).f01 == pytest.approx(2.2 * (10**0.5 - 1), rel=1e-5)


@pytest.mark.parametrize("seed", range(15))
def test_biomass_and_mature_share_match_numerical_integration(seed):
    c = random_curve(seed)
    assert c.biomass_at(3) == pytest.approx(integrated_biomass(c, 3, c.capture_mm), rel=1e-6)
    for maturity in (0.7 * c.capture_mm, c.capture_mm, 1.1 * c.capture_mm):
        share = integrated_biomass(c, 3, maturity) / integrated_biomass(c, 0, maturity)
        assert c.mature_share_at(3, maturity_mm=maturity) == pytest.approx(share, rel=1e-6)


@pytest.mark.parametrize("seed", range(40))
def test_reference_points_meet_their_definitions(seed):
    c, h = random_curve(seed), 1e-5
    slope = (c.at(c.f01 + h) - c.at(c.f01 - h)) / (2 * h)
    assert slope == pytest.approx(0.1 * c.biomass_at(0), rel=1e-5)
    assert c.f01 < c.f_at_e01 <= c.fmax
    if math.isfinite(c.f_at_e01):
        e = c.f_at_e01 / (c.f_at_e01 + c.m) + np.array([-h, h])
        slope = np.diff(c.at(c.m * e / (1 - e)))[0] / (2 * h)
        assert slope == pytest.approx(0.1 * c.m * c.biomass_at(0), rel=1e-5)
    if math.isfinite(c.fmax):
        best = minimize_scalar(lambda x: -c.at(np.exp(x)), bounds=(-5, 12), method="bounded")
        assert c.fmax == pytest.approx(np.exp(best.x), rel=1e-3)
    else:
        assert (np.diff(c.at(np.geomspace(0.01, 1e4, 200))) > 0).all()
        assert c.max_yield_g == pytest.approx(c.at(1e8))


def test_the_maximum_vanishes_exactly_where_the_cohort_peaks():
    peak = 200 * 3 / (3 + 2.2 / 1.2)
    assert 1000 < curve(capture_mm=peak - 0.01).fmax < math.inf
    assert curve(capture_mm=peak + 0.01).fmax == math.inf


def test_display_says_when_there_is_no_maximum():
    assert "no maximum" not in repr(curve())
    late = curve(capture_mm=150)
    assert "no maximum" in repr(late)
    assert "no maximum" in late._repr_html_()
    assert late.to_frame().notna().all(axis=None)


def test_months_and_centimetres_give_the_same_answer():
    monthly = curve(sl.VonBertalanffy(20, 0.1), m=2.2 / 12, capture_mm=9, recruit_mm=6)
    assert 12 * monthly.f01 == pytest.approx(curve().f01)
    assert monthly.max_yield_g == pytest.approx(curve().max_yield_g)


def test_result_is_frozen_and_keeps_shapes():
    c = curve()
    assert c.at(np.ones((2, 3))).shape == (2, 3)
    assert isinstance(c.at(1), float)
    assert list(c.to_frame().index) == ["f01", "fmax"]
    with pytest.raises(dataclasses.FrozenInstanceError):
        c.m = 1


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"capture_mm": 200}, r"capture_mm \(200\) is at or above linf_mm.*Lower capture_mm"),
        ({"capture_mm": 250}, "at or above linf_mm"),
        ({"recruit_mm": 95}, "Lower recruit_mm to 90"),
        ({"m": 0}, "m is 0"),
        ({"m": []}, r"m is \[\]"),
        ({"winf_g": -1}, "winf_g is -1"),
        ({"growth": (200, 1.2)}, "Give VonBertalanffy"),
        ({"growth": sl.VonBertalanffy(200, 1.2, amplitude=0.5)}, "amplitude=0"),
    ],
)
def test_bad_input_says_what_to_change(change, message):
    with pytest.raises(sl.InputError, match=message):
        curve(**change)


def test_bad_rates_and_maturity_are_refused():
    with pytest.raises(sl.InputError, match="f holds -1"):
        curve().at([1, -1])
    with pytest.raises(sl.InputError, match="no shrimp matures"):
        curve().mature_share_at(1, maturity_mm=210)


def test_a_capture_length_in_cm_warns():
    with pytest.warns(sl.AssessmentWarning, match="not in cm"):
        curve(capture_mm=9, recruit_mm=6)


def test_a_maturity_in_carapace_length_warns():
    with pytest.warns(sl.AssessmentWarning, match="maturity_mm.*carapace"):
        curve().mature_share_at(3, maturity_mm=22)


@pytest.mark.parametrize(("m", "k"), [(2.2, 0.1), (2.2 / 12, 1.2)])
def test_one_rate_in_months_warns(m, k):
    with pytest.warns(sl.AssessmentWarning, match="both per year"):
        curve(sl.VonBertalanffy(200, k), m=m)
