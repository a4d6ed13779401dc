"""Bundles as kernels see them when they run as plain Python, under NUMBA_DISABLE_JIT=1."""

from typing import Any

from soft_tt.solver.jit.bundle import Bundle, Shape


class PlainBundle:
    """A bundle whose arrays give Python numbers, since numpy's small integers would overflow in sums."""

    def __init__(self, bundle: Bundle) -> None:
        vars(self)["_bundle"] = bundle
        for name, (_, kind) in bundle._fields.items():
            if isinstance(kind, Shape):
                vars(self)[name] = getattr(bundle, name).data
            elif kind not in (int, float):
                vars(self)[name] = PlainBundle(getattr(bundle, name))

    def __getattr__(self, name: str) -> Any:
        return getattr(self._bundle, name)

    def __setattr__(self, name: str, value: Any) -> None:
        setattr(self._bundle, name, value)
