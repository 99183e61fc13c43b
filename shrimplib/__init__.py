"""Assess shrimp stocks with little data.

Lengths are in mm, animal weights in g, annual catches in t, time in years and rates per year.
Figures live in ``shrimplib.plots``, so that importing the methods does not load Matplotlib.
"""

from shrimplib._checks import AssessmentWarning, InputError
from shrimplib._results import Estimate
from shrimplib.growth._von_bertalanffy import VonBertalanffy
from shrimplib.production._catch_msy import CatchMSY, CatchMSYStage, catch_msy
from shrimplib.production._schaefer import schaefer_biomass
from shrimplib.studies._ledger import Ledger, LedgerRow
from shrimplib.studies._reproduce import reproduce
from shrimplib.tables._datasets import list_datasets, load_dataset
from shrimplib.yields._per_recruit import YieldPerRecruit, yield_per_recruit

__version__ = "0.1.0"

__all__ = [
    "AssessmentWarning",
    "CatchMSY",
    "CatchMSYStage",
    "Estimate",
    "InputError",
    "Ledger",
    "LedgerRow",
    "VonBertalanffy",
    "YieldPerRecruit",
    "catch_msy",
    "list_datasets",
    "load_dataset",
    "reproduce",
    "schaefer_biomass",
    "yield_per_recruit",
]
