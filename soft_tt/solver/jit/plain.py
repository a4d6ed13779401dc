"""Runs kernels as plain Python: before they are compiled, and under NUMBA_DISABLE_JIT=1."""

from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from time import perf_counter
from typing import Any

from soft_tt.solver.jit.bundle import Bundle, Shape


class NeedsCompiling(Exception):
    """Plain Python has given up in the middle of a kernel, whose bundles are then of no further use."""


class PlainBundle:
    """A bundle whose arrays give Python numbers, since numpy's small integers would overflow in sums."""

    def __init__(self, bundle: Bundle, deadline: float) -> None:
        words = bundle._words.data.cast("B")
        numbers = {int: words.cast("q"), float: words.cast("d")}
        vars(self).update(_bundle=bundle, _fields=bundle._fields, _numbers=numbers, _deadline=deadline)

    def __getattr__(self, name: str) -> Any:
        if perf_counter() > self._deadline:  # Every long loop reads a number of some bundle.
            raise NeedsCompiling
        word, kind = self._fields[name]
        if kind is int or kind is float:
            return self._numbers[kind][word]
        part = getattr(self._bundle, name)
        vars(self)[name] = part.data if isinstance(kind, Shape) else PlainBundle(part, self._deadline)
        return vars(self)[name]

    def __setattr__(self, name: str, value: Any) -> None:
        word, kind = self._fields[name]
        self._numbers[kind][word] = kind(value)


def run_plain(function: Callable[..., Any], given: Iterable[tuple[Any, type]], deadline: float) -> Any:
    """Call an entry's function. `given` holds each argument with its declared type."""
    return function(
        *(PlainBundle(value, deadline) if isinstance(value, Bundle) else kind(value) for value, kind in given)
    )


@contextmanager
def running_plain(entries: Iterable[Any], deadline: float) -> Iterator[None]:
    """Run these entries as plain Python. After `deadline` they raise `NeedsCompiling`, even in mid-call."""
    before = {item: item.plain_until for item in entries}
    try:
        for item in before:
            item.plain_until = deadline
        yield
    finally:
        for item, until in before.items():
            item.plain_until = until
