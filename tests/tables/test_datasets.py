import numpy as np
import pytest

import shrimplib as sl


@pytest.mark.parametrize("name", sl.list_datasets())
def test_every_data_set_is_described_in_its_readme(name, pytestconfig):
    readme = pytestconfig.rootpath / "data" / name.partition("_")[0] / "README.md"
    assert f"`{name}`" in readme.read_text(encoding="utf-8")
    assert not sl.load_dataset(name).empty


def test_landings_keep_their_gaps_and_agree_with_the_thesis_text():
    table = sl.load_dataset("northeast_landings").set_index("year")
    species = table[["pink", "white", "seabob"]]
    assert list(table.index) == list(range(1956, 2008))
    assert list(table.index[table["total"].isna()]) == [1961]
    assert [species[name].first_valid_index() for name in species] == [1986, 1980, 1978]
    assert species.max().tolist() == [2679, 3851, 10699]
    assert not (species.sum(axis=1) > table["total"]).any()


@pytest.mark.parametrize("length", ["linf", "maturity", "recruit", "capture"])
def test_no_length_in_table_2_is_in_the_wrong_column(length):
    table = sl.load_dataset("northeast_parameters")
    ratio = (table[f"{length}_mm"] / table[f"{length}_carapace_mm"]).dropna()
    assert len(ratio) > 5
    assert np.all((ratio > 4.4) & (ratio < 5.1))


def test_an_unknown_name_lists_the_known_ones():
    with pytest.raises(sl.InputError, match=r"Choose from:.*northeast_landings"):
        sl.load_dataset("../landings")
