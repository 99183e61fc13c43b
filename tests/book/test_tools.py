import re
from collections import defaultdict

import jupytext
import nbformat
import pytest

from booktools.extension import fingerprint
from booktools.notebooks import chapters, export
from booktools.plain_markdown import to_plain

CHAPTER = """---
jupytext:
  text_representation: {extension: .md, format_name: myst}
kernelspec: {display_name: Python 3, language: python, name: python3}
---

```{code-cell} ipython3
share = 1 / 3
```

```{code-cell} ipython3
:tags: [remove-cell]

import numpy as np
from booktools.prose import quote
quote(share=np.float64(share))
```

Camarão: {glue:text}`small.md::share:.1%`, says {cite:t}`silva2019` {cite:p}`free2020`.
"""


def test_export_fills_in_the_prose_and_never_overwrites(tmp_path):
    source, target = tmp_path / "small.md", tmp_path / "mine" / "small.ipynb"
    source.write_text(CHAPTER, encoding="utf-8")
    export([source], target.parent)
    assert [cell.source for cell in nbformat.read(target, 4).cells] == [
        "share = 1 / 3",
        "Camarão: 33.3%, says Silva (2019) (Free et al., 2020).",
    ]
    target.write_text("my work")
    export([source], target.parent)
    assert target.read_text() == "my work"


@pytest.mark.parametrize("chapter", chapters(), ids=lambda path: path.stem)
def test_no_myst_is_left_in_a_chapters_notebook(chapter):
    prose = [cell.source for cell in jupytext.read(chapter).cells if cell.cell_type == "markdown"]
    plain = "\n".join(to_plain(text, defaultdict(lambda: "1")) for text in prose)
    assert re.findall(r"\{[\w:]+\}`|```\{|^:::|^:\w+:|\.md\)", plain, flags=re.MULTILINE) == []


def test_a_change_to_library_or_data_makes_the_book_run_again(tmp_path):
    seen = {fingerprint(tmp_path)}
    for name in ("shrimplib/growth/curve.py", "data/study/table.csv"):
        (tmp_path / name).parent.mkdir(parents=True)
        for content in "ab":
            (tmp_path / name).write_text(content)
            seen.add(fingerprint(tmp_path))
    assert len(seen) == 5


@pytest.mark.parametrize("chapter", chapters(), ids=lambda path: path.stem)
def test_code_that_shows_is_short_and_fits_the_page(chapter):
    for cell in jupytext.read(chapter).cells:
        if cell.cell_type == "code" and not cell.metadata.get("tags"):
            lines = [line for line in cell.source.splitlines() if line]
            assert len(lines) <= 10, cell.source
            assert max(map(len, lines)) <= 80, cell.source
