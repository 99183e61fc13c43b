"""Carry computed numbers into a chapter's sentences."""

import numpy as np
from myst_nb import glue


def quote(**values: object) -> None:
    """Store values for the ``glue:text`` role, as plain Python so that formats apply."""
    for name, value in values.items():
        glue(name, value.item() if isinstance(value, np.generic) else value, display=False)
