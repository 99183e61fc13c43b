import io

import pandas as pd
import pytest

import shrimplib as sl
from shrimplib import _cli
from shrimplib.studies._ledger import compare, published
from shrimplib.studies._reproduce import STUDIES


def row(computed, *, inferred=False, text="MSY"):
    return sl.LedgerRow("study", "topic", "Table 1", text, "1.30", computed, 0.005, inferred, text)


@pytest.mark.parametrize(
    ("computed", "inferred", "status"),
    [
        (1.304, False, "reproduced"),
        (1.305, False, "reproduced"),
        (1.296, True, "inferred"),
        (1.306, False, "differs"),
        (1.306, True, "differs"),
        (float("nan"), False, "differs"),
        (None, False, "no-data"),
    ],
)
def test_status_follows_from_the_numbers(computed, inferred, status):
    assert row(computed, inferred=inferred).status == status


def test_rounding_comes_from_the_printed_digits_unless_given():
    rounding = published("northeast")["rounding"]
    keys = ["white.100.yield_g", "pink.90.fmax", "seabob.80.fmax", "total.2005"]
    assert rounding[keys].tolist() == [0.005, 0.05, 0.5, 500]


def test_every_published_number_has_one_row(ledger):
    assert len(ledger.rows) == sum(len(published(study)) for study in STUDIES)
    assert ledger.totals().to_numpy().sum() == len(ledger.rows)
    assert not ledger.to_frame().duplicated(["study", "source", "quantity"]).any()
    with pytest.raises(KeyError):
        compare("northeast", "catch-msy", {})


def test_every_row_that_is_not_reproduced_says_why(ledger):
    assert all(r.note for r in ledger.rows if r.status != "reproduced")


def test_select(ledger):
    chosen = ledger.select(topic="catch-msy", status="differs")
    assert {(r.topic, r.status) for r in chosen.rows} == {("catch-msy", "differs")}
    assert repr(ledger.select(status="unknown")) == "No ledger rows match."
    with pytest.raises(sl.InputError, match="Choose from"):
        ledger.select(colour="red")


def test_display_keeps_printed_digits_and_escapes_text():
    html = sl.Ledger((row(1.301, text="<b>"), row(None)))._repr_html_()
    assert "<td>1.30</td><td>1.301</td>" in html
    assert "<td>1.30</td><td></td>" in html
    assert "<b>" not in html


def test_csv_has_the_documented_columns_and_an_empty_cell_for_no_data(monkeypatch, capsys):
    monkeypatch.setattr(
        _cli, "reproduce", lambda _: sl.Ledger((row(1.301, text="a, b"), row(None)))
    )
    assert _cli.main(["reproduce", "--csv"]) == 0
    text = capsys.readouterr().out
    assert text.startswith("study,source,quantity,published,computed,tolerance,status,note\n")
    assert text.endswith("1.3,,0.005,no-data,MSY\n")
    assert pd.read_csv(io.StringIO(text))["quantity"][0] == "a, b"


def test_summary_is_readable(monkeypatch, capsys, ledger):
    monkeypatch.setattr(_cli, "reproduce", lambda _: ledger)
    _cli.main(["reproduce"])
    assert "northeast, catch-msy: 45 in all" in capsys.readouterr().out


def test_unknown_study_or_topic_lists_the_known_ones(capsys):
    with pytest.raises(SystemExit) as stop:
        _cli.main(["reproduce", "nordeste"])
    assert stop.value.code == 2
    assert "Choose from: northeast" in capsys.readouterr().err
    with pytest.raises(sl.InputError, match="catch-msy"):
        sl.reproduce(topic="msy")
