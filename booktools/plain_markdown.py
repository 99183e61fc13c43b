"""Rewrite the MyST that chapters use as Markdown that JupyterLab can show."""

import re
from collections.abc import Mapping
from functools import cache
from pathlib import Path

from myst_nb.core.variables import format_plain_text
from pybtex.database import BibliographyData, parse_file

_BLOCKS = [
    (r"^:::\{admonition\} (.*?)\n(.*?)^:::$", r"**\1**\n\n\2"),
    (r"^```\{exercise\} (.*?)\n:label:.*?\n(.*?)^```$", r"### \1\n\2"),
    (r"^```\{solution-start\}.*?^```$", "**Solution.** Try it yourself before you read on."),
    (r"^```\{solution-end\}\n```$", ""),
]


def to_plain(text: str, values: Mapping[str, str]) -> str:
    """``values`` holds the text of each number that the chapter quotes, by name."""
    for pattern, replacement in _BLOCKS:
        text = re.sub(pattern, replacement, text, flags=re.MULTILINE | re.DOTALL)
    text = re.sub(
        r"\{glue:text\}`[^`]*::(\w+):?([^`]*)`",
        lambda found: format_plain_text(values[found[1]], found[2]),
        text,
    )
    text = re.sub(r"\{cite:([tp])\}`(\w+)`", lambda found: _citation(found[2], found[1]), text)
    # Other pages of the book are not beside a reader's notebook.
    return re.sub(r"\[([^\]]+)\]\([^):]+\.md\)", r"\1", text).strip()


@cache
def _bibliography() -> BibliographyData:
    path = Path(__file__).resolve().parents[1] / "chapters" / "references.bib"
    return parse_file(path, encoding="utf-8")


def _citation(key: str, form: str) -> str:
    entry = _bibliography().entries[key]
    names = [" ".join(person.last_names) for person in entry.persons["author"]]
    authors = " and ".join(names) if len(names) < 3 else f"{names[0]} et al."
    year = entry.fields["year"]
    return f"{authors} ({year})" if form == "t" else f"({authors}, {year})"
