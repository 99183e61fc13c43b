"""``python -m shrimplib``, for when the ``shrimplib`` command is not on the PATH."""

from shrimplib._cli import main

if __name__ == "__main__":
    raise SystemExit(main())
