"""Copy the chapters into notebooks that a reader can run and edit."""

import sys
from pathlib import Path

import jupytext
import nbformat
from nbclient import NotebookClient

from booktools.plain_markdown import to_plain

CHAPTERS = Path(__file__).resolve().parents[1] / "chapters"


def chapters() -> list[Path]:
    return [path for path in sorted(CHAPTERS.glob("*/*.md")) if path.parent.name != "reference"]


def export(sources: list[Path], folder: Path) -> None:
    """Write a notebook for each chapter that ``folder`` does not have yet."""
    folder.mkdir(parents=True, exist_ok=True)
    for source in sources:
        target = folder / f"{source.stem}.ipynb"
        if target.exists():
            print(f"Kept your {target.name}. Rename or delete it to get a fresh copy.")
            continue
        print(f"Preparing {target.name}", flush=True)
        text = nbformat.writes(_notebook(source))
        with target.open("x", encoding="utf-8") as file:
            file.write(text)


def _notebook(source: Path) -> nbformat.NotebookNode:
    chapter = jupytext.read(source)
    values = _quoted_values(chapter)
    cells = []
    for cell in chapter.cells:
        if cell.cell_type == "markdown":
            if text := to_plain(cell.source, values):
                cells.append(nbformat.v4.new_markdown_cell(text))
        # A removed cell only feeds the prose, and its checks would stop a reader's what-if.
        elif "remove-cell" not in cell.metadata.get("tags", []):
            cells.append(nbformat.v4.new_code_cell(cell.source))
            if caption := cell.metadata.get("mystnb", {}).get("figure", {}).get("caption"):
                cells.append(nbformat.v4.new_markdown_cell(f"*{to_plain(caption, values)}*"))
    metadata = {"kernelspec": chapter.metadata.kernelspec}
    return nbformat.v4.new_notebook(cells=cells, metadata=metadata)


def _quoted_values(chapter: nbformat.NotebookNode) -> dict[str, str]:
    """Run the chapter, and collect what it passes to ``booktools.prose.quote``."""
    NotebookClient(chapter, timeout=600).execute()
    return {
        record["name"]: output.data[record["mime_prefix"] + "text/plain"]
        for cell in chapter.cells
        for output in cell.get("outputs", [])
        if (record := output.get("metadata", {}).get("scrapbook"))
    }


if __name__ == "__main__":
    export(chapters(), Path(sys.argv[1]))
