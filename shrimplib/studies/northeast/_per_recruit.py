"""Our values for the thesis's yield-per-recruit results (section 3.3)."""

from shrimplib.studies._ledger import Computed
from shrimplib.studies.northeast._inference import InferredInputs, infer_inputs
from shrimplib.studies.northeast._tables import SPECIES, printed_yields

_SYMBOLS = {"linf_mm": "L-infinity", "k": "K", "m": "M"}
# The lengths at first capture, in mm, for which the text gives only a ceiling on yield.
_LARGE_CAPTURE = {"pink": (110, 120), "seabob": (90, 100), "white": (120, 140)}
_CEILING_NOTE = (
    "The text says that yield stays under this value. Ours is the lowest maximum yield over those "
    "lengths, with the inferred inputs. The cohort weighs most in or near that range, so the "
    "maximum is close to its highest there. We found no reading that explains the text."
)


def computed() -> dict[str, Computed]:
    ours = {}
    for species in SPECIES:
        inputs = infer_inputs(species)
        curves = {mm: inputs.curve(mm) for mm in printed_yields().loc[species].index}
        scale_note = (
            f"The inputs of this species' Fmax, and one scale factor ({inputs.scale_g:.3g} g) for "
            "the unprinted weight and age at recruitment, fitted to these very yields."
        )
        f01_note = (
            "The printed values are close to the F at E0.1, where the slope is taken against "
            f"E = F/Z and not F: {', '.join(f'{c.f_at_e01:.2f}' for c in curves.values())} in "
            "order of length. Ours use the inputs of this species' Fmax, not fitted to F0.1."
        )
        found = {}
        for mm, curve in curves.items():
            found[f"{mm}.fmax"] = curve.fmax, _fmax_note(inputs)
            found[f"{mm}.yield_g"] = curve.max_yield_g, scale_note
            found[f"{mm}.f01"] = curve.f01, f01_note
        lowest = min(inputs.curve(mm).max_yield_g for mm in _LARGE_CAPTURE[species])
        found["ceiling_g"] = lowest, _CEILING_NOTE
        for key, (value, note) in found.items():
            ours[f"{species}.{key}"] = Computed(value, note, uses_inferred_input=True)
    return ours


def _fmax_note(inputs: InferredInputs) -> str:
    def listed(fitted: bool) -> str:
        names = [name for name in _SYMBOLS if (name in inputs.fitted) == fitted]
        return " and ".join(f"{_SYMBOLS[name]} = {getattr(inputs, name):.3g}" for name in names)

    return (
        f"Not printed, and fitted to these very Fmax: {listed(True)}. "
        f"From the mean of Table 2's Northeast rows: {listed(False)}."
    )
