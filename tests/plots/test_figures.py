import matplotlib as mpl
import numpy as np
import pytest
from matplotlib.contour import ContourSet

import shrimplib as sl
from shrimplib.plots import COLOURS, catch_msy_panels, isopleths, use_theme
from shrimplib.studies import northeast


def curve(capture_mm=90):
    growth = sl.VonBertalanffy(200, 1.2)
    return sl.yield_per_recruit(growth, m=2.2, winf_g=58, capture_mm=capture_mm, recruit_mm=40)


@pytest.mark.parametrize(("quantity", "method"), [("yield", "at"), ("biomass", "biomass_at")])
def test_isopleths_run_through_points_of_their_own_value(quantity, method):
    ax = isopleths(curve(), quantity=quantity)
    lines = next(c for c in ax.collections if isinstance(c, ContourSet) and not c.filled)
    for level, path in list(zip(lines.levels, lines.get_paths(), strict=True))[1:4]:
        f, length = path.vertices[len(path.vertices) // 2]
        assert getattr(curve(length), method)(f) == pytest.approx(level, rel=0.01)
    f01, lengths = ax.lines[0].get_data()
    assert f01[10] == pytest.approx(curve(lengths[10]).f01)


def test_isopleths_refuse_lengths_outside_the_model():
    with pytest.raises(sl.InputError, match="below linf_mm"):
        isopleths(curve(), capture_mm=(50, 200))


def test_six_panels_show_the_fit_and_keep_a_title_as_typed():
    fit = sl.catch_msy(northeast.catches("white"), draws=5000, rng=1)
    before = dict(mpl.rcParams)
    figure = catch_msy_panels(fit, title=r"R$ \oops{ US$")
    figure.canvas.draw()
    assert dict(mpl.rcParams) == before
    assert figure.get_suptitle() == r"R$ \oops{ US$"
    a, b, c, *_, f = figure.axes
    assert a.lines[1].get_ydata()[0] == fit.msy.value
    np.testing.assert_array_equal(b.lines[0].get_xdata(), fit.first_stage.r)
    assert np.prod(c.lines[1].get_data(), axis=0) / 4 == pytest.approx(fit.msy.value)
    assert sum(bar.get_height() for bar in f.patches) == fit.second_stage.r.size


def test_the_theme_brings_its_own_ground():
    with mpl.rc_context({"figure.facecolor": "none"}):
        use_theme()
        assert mpl.rcParams["figure.facecolor"] == "white"
        assert mpl.rcParams["text.color"] == COLOURS["black"]
