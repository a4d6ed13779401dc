"""The decorators that make kernels. Each is compiled once, for the types in its annotations."""

from collections.abc import Callable, Iterable
from functools import cache
from inspect import get_annotations
from typing import Any, TypeVar, cast, get_args

from soft_tt.solver.jit import CompileError
from soft_tt.solver.jit.bundle import Bundle
from soft_tt.solver.jit.plain import PlainBundle

try:
    from numba import njit, types
    from numba.core import config
    from numba.core.codegen import JITCodeLibrary
    from numba.core.compiler import Flags, compile_extra
    from numba.core.imputils import lower_builtin
    from numba.core.registry import cpu_target
    from numba.core.typing.templates import AbstractTemplate, infer_global

    from soft_tt.solver.jit.cache import attach_cache, is_cached
    from soft_tt.solver.jit.lowering import numba_type
except (ImportError, OSError, AttributeError) as error:
    raise CompileError(error) from error

IS_PLAIN = bool(config.DISABLE_JIT)
Function = TypeVar("Function", bound=Callable[..., Any])
_entries: list["Entry"] = []


def _parameters(function: Callable[..., Any]) -> list[Any]:
    return [hint for name, hint in get_annotations(function).items() if name != "return"]


def _declared(function: Callable[..., Any]) -> tuple[Any, ...]:
    return tuple(map(numba_type, _parameters(function)))


class _LinkedOnly(JITCodeLibrary):  # type: ignore[misc]
    """Code that only runs as part of an entry, which optimises it and turns it into machine code.

    Doing both again at every level of calls took most of the compile time.
    """

    def _optimize_final_module(self) -> None:
        pass

    def _finalize_final_module(self) -> None:
        self._finalized = True


def _register(function: Function, always_inline: bool) -> Function:
    declared = _declared(function)

    @cache
    def compiled() -> Any:
        flags, target = Flags(), cpu_target.target_context
        flags.no_compile = flags.no_cpython_wrapper = flags.no_cfunc_wrapper = flags.no_rewrites = True
        flags.error_model, flags.forceinline = "numpy", always_inline
        library = _LinkedOnly(target.codegen(), function.__name__)
        return compile_extra(cpu_target.typing_context, target, function, declared, None, flags, {}, library)

    class Signature(AbstractTemplate):  # type: ignore[misc]
        key = function

        def generic(self, *_: Any) -> Any:
            return compiled().signature

    def call(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        context.add_linking_libs([compiled().library])
        return context.call_internal(builder, compiled().fndesc, signature, args)

    infer_global(function, types.Function(Signature))
    lower_builtin(function, types.VarArg(types.Any))(call)
    return function


def kernel(function: Function) -> Function:
    """Mark a function that is compiled into the entries that use it."""
    return _register(function, always_inline=False)


def inlined(function: Function) -> Function:
    """Mark a small kernel of the inner loops, which is always inlined."""
    return _register(function, always_inline=True)


class Entry:
    """A compiled function that Python calls. It is cached, and lets other threads run."""

    def __init__(self, function: Callable[..., Any]) -> None:
        self._function, self._declared = function, _declared(function)
        self._kinds = [(get_args(hint) or [hint])[0] for hint in _parameters(function)]
        self._call: Callable[..., Any] | None = self._run_plain if IS_PLAIN else None
        self._dispatcher = njit(nogil=True, error_model="numpy", no_cfunc_wrapper=True)(function)
        if not IS_PLAIN:
            attach_cache(self._dispatcher)

    @property
    def is_missing(self) -> bool:
        return self._call is None and not is_cached(self._dispatcher, self._declared)

    def load(self) -> Callable[..., Any]:
        """Load the machine code from the cache, or compile it."""
        if self._call is None:
            try:
                self._call = self._dispatcher.compile(self._declared)
            except MemoryError:
                raise
            except Exception as error:
                raise CompileError(error) from error
        return self._call

    def __call__(self, *args: Any) -> Any:
        for value, kind in zip(args, self._kinds, strict=True):
            if issubclass(kind, Bundle) and not isinstance(value, kind):  # compiled code would not notice
                raise TypeError(f"{self._function.__name__} was given no {kind.__name__}")
        return self.load()(*args)

    def _run_plain(self, *args: Any) -> Any:
        given = zip(args, self._kinds)
        return self._function(
            *(PlainBundle(value) if isinstance(value, Bundle) else kind(value) for value, kind in given)
        )


def entry(function: Function) -> Function:
    """Mark a compiled function that Python calls."""
    _entries.append(Entry(function))
    return cast(Function, _entries[-1])


def entry_on_demand(function: Function) -> Function:
    """Mark an entry that few problems need, which is compiled only if it is named or called."""
    return cast(Function, Entry(function))


def missing_entries(entries: Iterable[Any] = _entries) -> list[Entry]:
    """List those of these entries, or of the imported ones, that are neither loaded nor in the cache."""
    return [item for item in entries if item.is_missing]


def load_entries(entries: Iterable[Any] = _entries) -> None:
    """Load these entries, or by default every one that has been imported."""
    for item in entries:
        item.load()
