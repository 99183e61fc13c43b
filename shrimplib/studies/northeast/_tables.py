"""The thesis's tables, in the shapes that the methods take."""

import pandas as pd

from shrimplib._checks import choice
from shrimplib.studies._ledger import published
from shrimplib.tables._datasets import load_dataset

SPECIES = ("pink", "seabob", "white")


def catches(species: str) -> pd.DataFrame:
    """``year`` and ``catch`` (t) from Table 1, for the years in which a species was reported."""
    table = load_dataset("northeast_landings")[["year", choice("species", species, SPECIES)]]
    return table.dropna().rename(columns={species: "catch"}).reset_index(drop=True)


def printed_yields() -> pd.DataFrame:
    """The ten results of section 3.3: ``fmax``, ``yield_g`` and ``f01`` by species and length."""
    return per_recruit_table("published")


def per_recruit_table(column: str) -> pd.DataFrame:
    """One column of the published numbers, with a row for each species and capture length."""
    values = published("northeast")[column].astype(float)
    keys = values.index.str.extract(r"^(?P<species>\w+)\.(?P<capture_mm>\d+)\.(?P<name>\w+)$")
    cells = keys.assign(value=values.to_numpy()).dropna().astype({"capture_mm": int})
    table = cells.pivot(index=["species", "capture_mm"], columns="name", values="value")
    return table[["fmax", "yield_g", "f01"]].rename_axis(columns=None)


def regional_means(species: str) -> pd.Series:
    """Means of Table 2 over the Northeast rows, which the thesis says that it favoured."""
    table = load_dataset("northeast_parameters")
    rows = table[(table["species"] == species) & (table["region"] == "Northeast")]
    return rows.mean(numeric_only=True)
