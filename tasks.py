"""Build, run and test the book. Each task sets up .venv first, so Python is all that you need."""

import argparse
import hashlib
import os
import subprocess
import sys
import venv
from collections.abc import Callable
from pathlib import Path

ROOT = Path(__file__).resolve().parent
VENV = ROOT / ".venv"
PYTHON = VENV / ("Scripts/python.exe" if os.name == "nt" else "bin/python")


def run(*arguments: str) -> None:
    """Run the environment's Python in the project's folder, and stop if it fails."""
    environment = os.environ | {
        "PYTHONUTF8": "1",
        # On Windows, an editable install can lose its way in a folder with an accented name.
        "PYTHONPATH": str(ROOT),
        "PATH": os.pathsep.join([str(PYTHON.parent), os.getenv("PATH", "")]),
    }
    code = subprocess.run([str(PYTHON), *arguments], cwd=ROOT, env=environment).returncode
    if code:
        print(f"\nStopped: 'python {' '.join(arguments)}' failed. See above.", file=sys.stderr)
        sys.exit(code)


def set_up(requirements: str = "requirements.txt") -> None:
    """Make .venv and install into it, unless that was done for these same requirements."""
    sources = [ROOT / "pyproject.toml", *sorted(ROOT.glob("requirements*.txt"))]
    wanted = hashlib.sha256(b"".join([bytes(ROOT), *(p.read_bytes() for p in sources)])).hexdigest()
    stamp = VENV / f"installed-{requirements}"
    if PYTHON.exists() and stamp.exists() and stamp.read_text(encoding="ascii") == wanted:
        return
    if not (PYTHON.exists() and any(PYTHON.parent.glob("pip*"))):
        print("Making .venv", flush=True)
        try:
            venv.create(VENV, with_pip=True, symlinks=os.name != "nt")
        except (OSError, subprocess.CalledProcessError) as error:
            sys.exit(
                f"Could not make {VENV}: {error}\nCheck that the folder is writable. "
                "On Debian or Ubuntu, install the package python3-venv."
            )
    print(f"Installing {requirements}. The first time takes a few minutes.", flush=True)
    run("-m", "pip", "install", "--quiet", "--disable-pip-version-check", "-r", requirements)
    stamp.write_text(wanted, encoding="ascii")


def book(extra: list[str]) -> None:
    """run every chapter and build the site in _build/html"""
    set_up()
    command = "from jupyter_book.cli.main import main; main()"
    run("-c", command, "build", ".", "--all", "--warningiserror", "--keep-going", *extra)
    print(f"Open the book in your browser:\n  {(ROOT / '_build/html/index.html').as_uri()}")


def lab(extra: list[str]) -> None:
    """open your own copies of the chapters, in notebooks/, with JupyterLab"""
    set_up()
    run("-m", "booktools.notebooks", "notebooks")
    run("-m", "jupyterlab", "notebooks", *extra)


def test(extra: list[str]) -> None:
    """run the tests that need no browser"""
    set_up()
    run("-m", "pytest", *extra)


def test_site(extra: list[str]) -> None:
    """test the built site and JupyterLab in Chromium, Chrome or Edge (build the book first)"""
    set_up("requirements-dev.txt")
    run("-m", "pytest", "-m", "site", "tests/book", *extra)


def lint(extra: list[str]) -> None:
    """run ruff on all code and mypy on the source"""
    set_up("requirements-dev.txt")
    run("-m", "ruff", "check", *extra)
    run("-m", "ruff", "format", "--check")
    run("-m", "booktools.lint_chapters")
    run("-m", "mypy")


def benchmark(extra: list[str]) -> None:
    """measure speed and memory against their goals"""
    set_up()
    for script in sorted((ROOT / "benchmarks").glob("[a-z]*.py")):
        run(str(script), *extra)


def main() -> None:
    tasks: dict[str, Callable[[list[str]], None]] = {
        task.__name__.replace("_", "-"): task
        for task in (book, lab, test, test_site, lint, benchmark)
    }
    parser = argparse.ArgumentParser(
        description=__doc__,
        epilog="\n".join(f"  {name:<10} {task.__doc__}" for name, task in tasks.items()),
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    parser.add_argument("task", nargs="?", choices=tasks)
    parser.add_argument("extra", nargs=argparse.REMAINDER, help="passed on to the task's program")
    options = parser.parse_args()
    if options.task is None:
        parser.print_help()
        return
    version = f"This is Python {sys.version_info.major}.{sys.version_info.minor}"
    if sys.version_info < (3, 11):  # noqa: UP036 (an older Python must get this far)
        sys.exit(f"{version}. Install Python 3.11, 3.12 or 3.13 from python.org, and use that.")
    if sys.version_info >= (3, 14):
        print(f"{version}. The book is tested on 3.11 to 3.13: use one if set-up fails.")
    try:
        tasks[options.task](options.extra)
    except KeyboardInterrupt:
        sys.exit(130)


if __name__ == "__main__":
    main()
