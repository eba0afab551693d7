r"""
The line on which long computations show how far they are.
"""

import sys
import time


class StatusLine:
    r"""
    One line on the standard error stream, redrawn a few times a second and wiped by :meth:`close`.

    INPUT:

    - ``progress`` -- whether to show it; for ``None``, in a terminal or a notebook
    - ``delay`` -- (default: 0) how many seconds pass before it is first drawn

    EXAMPLES::

        sage: from contextlib import closing
        sage: from sage_bms._progress import StatusLine
        sage: with closing(StatusLine(True, delay=60)) as line:
        ....:     line.show("too early to be seen")
    """

    def __init__(self, progress: bool | None, delay: float = 0) -> None:
        if progress is None:
            progress = sys.stderr.isatty() or "ipykernel" in type(sys.stderr).__module__
        self._is_visible, self._due, self._width = bool(progress), time.monotonic() + delay, 0

    def show(self, text: str) -> None:
        r"""Draw the text, unless the line is hidden or was drawn a moment ago."""
        if self._is_visible and time.monotonic() >= self._due:
            print(f"\r{text:<{self._width}}", end="", file=sys.stderr, flush=True)
            self._due, self._width = time.monotonic() + 0.2, len(text)

    def close(self) -> None:
        r"""Wipe the line. It may be drawn again."""
        if self._width:
            print("\r" + " " * self._width, end="\r", file=sys.stderr, flush=True)
            self._width = 0
