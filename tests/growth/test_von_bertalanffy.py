import numpy as np
import pytest

import shrimplib as sl


def test_half_of_the_remaining_length_is_gained_every_ln2_over_k():
    growth = sl.VonBertalanffy(200, 1.5, t0=-0.1)
    ages = -0.1 + np.log(2) / 1.5 * np.arange(4)
    assert growth.length_at(ages) == pytest.approx([0, 100, 150, 175])


def test_full_amplitude_doubles_growth_in_summer_and_stops_it_in_winter():
    growth = sl.VonBertalanffy(200, 1.5, amplitude=1, summer_point=0.2)
    for age, multiple in [(0.2, 2), (0.7, 0)]:
        rate = (growth.length_at(age + 1e-6) - growth.length_at(age - 1e-6)) / 2e-6
        assert rate == pytest.approx(multiple * 1.5 * (200 - growth.length_at(age)), abs=1e-4)


def test_seasons_cancel_over_whole_years():
    seasonal = sl.VonBertalanffy(200, 1.5, t0=0.3, amplitude=0.8, summer_point=0.1)
    plain = sl.VonBertalanffy(200, 1.5, t0=0.3)
    assert seasonal.length_at([1.3, 2.3]) == pytest.approx(plain.length_at([1.3, 2.3]))


@pytest.mark.parametrize("seed", range(20))
def test_age_at_inverts_length_at(seed):
    rng = np.random.default_rng(seed)
    growth = sl.VonBertalanffy(
        *rng.uniform([30, 0.3, -0.5], [300, 6, 0.5]), rng.choice([0, 0.5, 1]), rng.random()
    )
    lengths = rng.uniform(0, 0.99, (2, 5)) * growth.linf_mm
    assert growth.length_at(growth.age_at(lengths)) == pytest.approx(lengths)
    assert isinstance(growth.age_at(10), float)


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"linf_mm": 0}, "linf_mm is 0.*above zero"),
        ({"k": -1}, "k is -1"),
        ({"k": float("nan")}, "k is nan"),
        ({"k": "1,2"}, "k is '1,2'.*number"),
        ({"t0": None}, "t0 is None"),
        ({"amplitude": 1.2}, "shrink.*0 to 1"),
    ],
)
def test_impossible_parameters_are_refused(change, message):
    with pytest.raises(sl.InputError, match=message):
        sl.VonBertalanffy(**{"linf_mm": 200, "k": 1.2} | change)


def test_no_age_for_a_length_that_is_never_reached():
    with pytest.raises(sl.InputError, match=r"holds 200.*never reaches.*mm"):
        sl.VonBertalanffy(200, 1.2).age_at([100, 200])
