"""A bar that appears once work has taken a second."""

import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager

SECONDS_UNSEEN = 1.0


@contextmanager
def progress(title: str) -> Iterator[Callable[[float], None]]:
    """Gives a function of the share that is done. There is no bar in a pipe or a log."""
    began = time.monotonic()
    bar = None

    def show(share: float) -> None:
        nonlocal bar
        if time.monotonic() - began < SECONDS_UNSEEN:
            return
        if bar is None:
            from tqdm.auto import tqdm

            layout = "{l_bar}{bar}| {elapsed}"
            bar = tqdm(desc=title, total=1, bar_format=layout, leave=False, disable=None)
        bar.update(share - bar.n)

    try:
        yield show
    finally:
        if bar is not None:
            bar.close()
