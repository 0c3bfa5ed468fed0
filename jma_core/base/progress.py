"""Progress bars, shown on a terminal only."""

import contextlib
import sys
from collections.abc import Callable, Iterator


@contextlib.contextmanager
def progress(description: str, total: float | None = None) -> Iterator[Callable[..., None]]:
    """Yields `advance(amount=1, note=None)`. The note stands beside the description."""
    if sys.stderr is None or not sys.stderr.isatty():
        yield lambda amount=1, note=None: None
        return

    from rich.console import Console
    from rich.markup import escape
    from rich.progress import Progress

    with Progress(console=Console(stderr=True), transient=True, redirect_stdout=False) as bar:
        task = bar.add_task(escape(description), total=total)

        def advance(amount: float = 1, note: str | None = None) -> None:
            label = None if note is None else escape(f"{description} ({note})")
            bar.update(task, advance=amount, description=label)

        yield advance
