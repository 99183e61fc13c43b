import numpy as np
import pytest

import shrimplib as sl


def test_a_steady_catch_leads_to_the_closed_form_equilibrium():
    biomass = sl.schaefer_biomass(np.full(200, 150), r=0.8, k=1000, start=0.9)
    assert biomass[-1] == pytest.approx(500 * (1 + np.sqrt(1 - 150 / 200)))


def test_msy_holds_a_stock_at_half_of_k_and_more_collapses_it():
    assert sl.schaefer_biomass([200] * 50, r=0.8, k=1000, start=0.5) == pytest.approx(500)
    assert sl.schaefer_biomass([210] * 50 + [0], r=0.8, k=1000, start=0.5)[-2:].tolist() == [0, 0]


def test_many_stocks_run_as_each_would_alone():
    together = sl.schaefer_biomass([50, 80], r=[0.4, 0.8], k=[900, 500], start=0.6)
    assert together[:, 1] == pytest.approx(sl.schaefer_biomass([50, 80], r=0.8, k=500, start=0.6))


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"k": 0}, "k holds 0"),
        ({"catch": 5}, "each year"),
        ({"catch": [-1]}, "catch holds -1"),
        ({"r": [1, 2], "k": [1, 2, 3]}, "same length"),
    ],
)
def test_bad_input(change, message):
    with pytest.raises(sl.InputError, match=message):
        sl.schaefer_biomass(**{"catch": [1], "r": 0.5, "k": 10, "start": 1} | change)
