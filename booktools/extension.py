"""The Sphinx extension that prepares the chapters' kernels and tidies the pages."""

import hashlib
import os
from pathlib import Path
from typing import Any

from sphinx.application import Sphinx

# This also builds Matplotlib's font cache: in a chapter, its notice would fail a first build.
from shrimplib.plots._explore import STATIC_VARIABLE

ROOT = Path(__file__).resolve().parents[1]


def fingerprint(root: Path) -> str:
    """A digest of everything besides its own text that a chapter's results depend on."""
    digest = hashlib.sha256()
    for pattern in ("shrimplib/**/*.py", "booktools/*.py", "data/*/*.csv", "requirements.txt"):
        for path in sorted(root.glob(pattern)):
            digest.update(path.relative_to(root).as_posix().encode() + path.read_bytes())
    return digest.hexdigest()


def _drop_thebe(_app: Sphinx, _page: str, _template: str, context: dict, _tree: Any) -> None:
    """Jupyter Book always adds Thebe's scripts, which point at another host. We do not use it."""
    for kind in ("script_files", "css_files"):
        context[kind][:] = [
            asset
            for asset in context[kind]
            if "thebe" not in f"{asset.filename} {asset.attributes}".lower()
        ]


def setup(app: Sphinx) -> dict[str, Any]:
    # Kernels inherit these.
    os.environ[STATIC_VARIABLE] = "1"
    os.environ["PYTHONPATH"] = os.pathsep.join(filter(None, [str(ROOT), os.getenv("PYTHONPATH")]))
    # Sphinx reads every page again when this changes, so no page keeps a stale result.
    app.add_config_value("library_fingerprint", fingerprint(ROOT), "env")
    app.connect("html-page-context", _drop_thebe, priority=900)
    return {"parallel_read_safe": True}
