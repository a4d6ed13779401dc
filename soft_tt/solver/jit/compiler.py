"""The decorators that make kernels. Each is compiled once, for the types in its annotations."""

from collections.abc import Callable
from functools import cache
from inspect import get_annotations
from math import inf
from typing import Any, TypeVar, cast, get_args

from soft_tt.solver.jit import CompileError
from soft_tt.solver.jit.bundle import Bundle
from soft_tt.solver.jit.plain import NeedsCompiling, run_plain

try:
    from numba import njit, types
    from numba.core import config
    from numba.core.imputils import lower_builtin
    from numba.core.typing.templates import AbstractTemplate, infer_global

    from soft_tt.solver.jit.cache import attach_cache, load_cached
    from soft_tt.solver.jit.lowering import numba_type
    from soft_tt.solver.jit.pipeline import Pipeline, call_kernel, compile_kernel
except (ImportError, OSError, AttributeError) as error:
    raise CompileError(error) from error

IS_PLAIN = bool(config.DISABLE_JIT)
Function = TypeVar("Function", bound=Callable[..., Any])
_entries: list["Entry"] = []


def _parameters(function: Callable[..., Any]) -> list[Any]:
    return [hint for name, hint in get_annotations(function).items() if name != "return"]


def _declared(function: Callable[..., Any]) -> tuple[Any, ...]:
    return tuple(map(numba_type, _parameters(function)))


def _declare(function: Callable[..., Any], signature: Callable[[], Any], emit: Callable[..., Any]) -> None:
    """Tell Numba the types of a function, and how to emit a call to it. Python can still call it too."""

    class Signature(AbstractTemplate):  # type: ignore[misc]
        key = function

        def generic(self, *_: Any) -> Any:
            return signature()

    infer_global(function, types.Function(Signature))
    lower_builtin(function, types.VarArg(types.Any))(emit)


def _register(function: Function, always_inline: bool) -> Function:
    declared = _declared(function)
    compiled = cache(lambda: compile_kernel(function, declared, always_inline))
    _declare(function, lambda: compiled().signature, lambda *call: call_kernel(compiled(), *call))
    return function


def kernel(function: Function) -> Function:
    """Mark a function that is compiled into the entries that use it."""
    return _register(function, always_inline=False)


def inlined(function: Function) -> Function:
    """Mark a small kernel of the inner loops, which is always inlined."""
    return _register(function, always_inline=True)


def instruction(emit: Callable[[Any, Any], Any]) -> Callable[[Function], Function]:
    """Mark a function of one word, whose code `emit` writes with LLVM's builder."""

    def mark(function: Function) -> Function:
        signature = types.int64(types.int64)
        _declare(function, lambda: signature, lambda _, builder, __, args: emit(builder, args[0]))
        return function

    return mark


class Entry:
    """A compiled function that Python calls. It is cached, and lets other threads run."""

    def __init__(self, function: Callable[..., Any]) -> None:
        self.name = f"{function.__module__}:{function.__name__}"
        self.plain_until: float | None = inf if IS_PLAIN else None  # a reading of `perf_counter`
        self._function, self._declared = function, _declared(function)
        self._kinds = [(get_args(hint) or [hint])[0] for hint in _parameters(function)]
        self._code: Callable[..., Any] | None = None
        options = {"nogil": True, "error_model": "numpy", "no_cfunc_wrapper": True}
        self._dispatcher = njit(pipeline_class=Pipeline, **options)(function)
        self.can_be_cached = not IS_PLAIN and attach_cache(self._dispatcher)

    def load_if_cached(self) -> bool:
        """Load the machine code if that takes no compiling, and say whether the entry is ready."""
        if self._code is None and not IS_PLAIN:
            self._code = load_cached(self._dispatcher, self._declared)
        return IS_PLAIN or self._code is not None

    def load(self) -> None:
        """Load the machine code from the cache, or compile it."""
        if self._code is None and not IS_PLAIN:
            try:
                self._code = self._dispatcher.compile(self._declared)
            except MemoryError:
                raise
            except Exception as error:
                raise CompileError(error) from error

    def __call__(self, *args: Any) -> Any:
        for value, kind in zip(args, self._kinds, strict=True):
            if issubclass(kind, Bundle) and not isinstance(value, kind):  # compiled code would not notice
                raise TypeError(f"{self._function.__name__} was given no {kind.__name__}")
        if self._code is None and self.plain_until is not None:
            return self._run_plain(args, self.plain_until)
        self.load()
        return cast(Callable[..., Any], self._code)(*args)

    def _run_plain(self, args: tuple[Any, ...], deadline: float) -> Any:
        try:
            return run_plain(self._function, zip(args, self._kinds), deadline)
        except (ArithmeticError, ValueError, TypeError) as error:
            if IS_PLAIN:
                raise
            raise NeedsCompiling from error  # Machine code takes an overflow or a division by zero calmly.


def entry(function: Function) -> Function:
    """Mark a compiled function that Python calls."""
    _entries.append(Entry(function))
    return cast(Function, _entries[-1])


def entry_on_demand(function: Function) -> Function:
    """Mark an entry that few problems need, which is compiled only if it is named or called."""
    return cast(Function, Entry(function))


def imported_entries() -> list[Entry]:
    """List the entries that have been imported, but for those on demand."""
    return list(_entries)
