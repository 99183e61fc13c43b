"""Silva (2019): yield per recruit and Catch-MSY for three shrimps of Northeast Brazil.

The species are ``"pink"``, ``"seabob"`` and ``"white"``.
"""

from shrimplib.studies.northeast._inference import InferredInputs, infer_inputs
from shrimplib.studies.northeast._tables import SPECIES, catches, printed_yields

__all__ = ["SPECIES", "InferredInputs", "catches", "infer_inputs", "printed_yields"]
