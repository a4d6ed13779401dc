"""Teaches Numba to type and to compile the use of bundles."""

import operator
from collections.abc import Callable
from functools import cache
from typing import Any, get_args

import numpy as np
from llvmlite import ir
from numba import from_dtype, types
from numba.core import cgutils, config
from numba.core.imputils import lower_builtin, lower_cast, lower_getattr_generic, lower_setattr_generic
from numba.core.typeconv import Conversion
from numba.core.typing.templates import AbstractTemplate, AttributeTemplate, infer_getattr, infer_global
from numba.extending import NativeValue, models, register_model, type_callable, unbox

from soft_tt.solver.jit.bundle import READ_ONLY, Shape

_WORD = ir.IntType(64)
FALSE = ir.IntType(1)(0)
_WRITABLE, _CONSTANT = "writable", "constant"
_NUMBERS = {int: types.int64, float: types.float64, bool: types.boolean}


class _Handle(types.Type):  # type: ignore[misc]
    def __init__(self, subject: str, access: str) -> None:
        self.subject, self.access = subject, access
        super().__init__(f"{access} {subject}")

    def can_convert_to(self, _: Any, other: Any) -> Any:
        is_narrower = isinstance(other, _Handle) and (other.subject, other.access) == (
            self.subject,
            READ_ONLY,
        )
        return Conversion.safe if is_narrower else None


class _ViewType(_Handle):
    def __init__(self, shape: Shape, access: str) -> None:
        self.stored = from_dtype(np.dtype(shape.dtype))
        self.value = types.float64 if self.stored == types.float64 else types.int64
        self.index = types.int64 if shape.dimensions == 1 else types.UniTuple(types.int64, 2)
        super().__init__(f"view({self.stored}, {shape.dimensions})", access)


class _BundleType(_Handle):
    def __init__(self, bundle: Any, access: str) -> None:
        self.fields = {name: (word, _type_of(kind, access)) for name, (word, kind) in bundle._fields.items()}
        self.lies_in_parent = bundle._is_constant
        super().__init__(bundle.__name__, access)


@cache
def _type_of(kind: Any, access: str) -> Any:
    if isinstance(kind, Shape):
        return _ViewType(kind, access)
    return _NUMBERS.get(kind) or _BundleType(kind, _CONSTANT if kind._is_constant else access)


def numba_type(hint: Any) -> Any:
    """Return the type that a kernel's parameter annotation stands for."""
    kind: Any
    kind, *notes = get_args(hint) or [hint]
    kind = next((note for note in notes if isinstance(note, Shape)), kind)
    return _type_of(kind, READ_ONLY if READ_ONLY in notes else _WRITABLE)


register_model(_BundleType)(models.OpaqueModel)


@register_model(_ViewType)
class _ViewModel(models.StructModel):  # type: ignore[misc]
    def __init__(self, manager: Any, view: _ViewType) -> None:
        members = [("data", types.CPointer(view.stored)), ("rows", types.int64), ("columns", types.int64)]
        super().__init__(manager, view, members)


@infer_getattr
class _FieldTypes(AttributeTemplate):  # type: ignore[misc]
    key = _BundleType

    def generic_resolve(self, bundle: _BundleType, name: str) -> Any:
        return bundle.fields[name][1] if name in bundle.fields else None


@infer_global(operator.getitem)
class _GetItemTypes(AbstractTemplate):  # type: ignore[misc]
    def generic(self, args: Any, _: Any) -> Any:
        view = args[0]
        return view.value(view, view.index) if isinstance(view, _ViewType) else None


@infer_global(operator.setitem)
class _SetItemTypes(AbstractTemplate):  # type: ignore[misc]
    def generic(self, args: Any, _: Any) -> Any:
        view = args[0]
        is_writable = isinstance(view, _ViewType) and view.access == _WRITABLE
        return types.none(view, view.index, view.value) if is_writable else None


def _type_len(_: Any) -> Callable[[Any], Any]:
    return lambda view: types.int64 if isinstance(view, _ViewType) else None


def _unbox(_: _BundleType, bundle: Any, native: Any) -> Any:
    address = native.pyapi.object_getattr_string(bundle, "_address")
    pointer = native.pyapi.long_as_voidptr(address)
    native.pyapi.decref(address)
    return NativeValue(pointer)


def _word_pointer(builder: Any, bundle: Any, word: int, holds: Any) -> Any:
    words = builder.bitcast(bundle, _WORD.as_pointer())
    return builder.bitcast(builder.gep(words, [_WORD(word)]), holds.as_pointer())


def _load(builder: Any, pointer: Any, is_constant: bool) -> Any:
    value = builder.load(pointer)
    if is_constant:  # then it may be lifted out of loops
        value.set_metadata("invariant.load", builder.module.add_metadata([]))
    return value


def _get_field(context: Any, builder: Any, bundle_type: _BundleType, bundle: Any, name: str) -> Any:
    word, kind = bundle_type.fields[name]
    holds = context.get_value_type(kind)
    if isinstance(kind, types.Number):
        return _load(builder, _word_pointer(builder, bundle, word, holds), bundle_type.access == _CONSTANT)
    if isinstance(kind, _BundleType) and kind.lies_in_parent:
        return _word_pointer(builder, bundle, word, holds.pointee)
    parts = []
    for offset, part in enumerate(holds.elements if isinstance(kind, _ViewType) else [holds]):
        # No kernel changes an address or a shape.
        parts.append(_load(builder, _word_pointer(builder, bundle, word + offset, part), True))
    return cgutils.pack_struct(builder, parts) if isinstance(kind, _ViewType) else parts[0]


def _set_field(context: Any, builder: Any, signature: Any, args: Any, name: str) -> None:
    if signature.args[0].access != _WRITABLE:
        raise TypeError(f"{name} of a {signature.args[0]} is written to")
    word, kind = signature.args[0].fields[name]
    value = context.cast(builder, args[1], signature.args[1], kind)
    builder.store(value, _word_pointer(builder, args[0], word, value.type))


def _item_pointer(context: Any, builder: Any, view_type: _ViewType, view: Any, index: Any) -> Any:
    data, *shape = (builder.extract_value(view, part) for part in range(3))
    indices = [index] if view_type.index == types.int64 else cgutils.unpack_tuple(builder, index)
    if config.BOUNDSCHECK:
        for position, length in zip(indices, shape):
            cgutils.do_boundscheck(context, builder, position, length)
    offset = index if len(indices) == 1 else builder.add(builder.mul(indices[0], shape[1]), indices[1])
    return builder.gep(data, [offset], inbounds=True)


def _get_item(context: Any, builder: Any, signature: Any, args: Any) -> Any:
    view = signature.args[0]
    item = _load(builder, _item_pointer(context, builder, view, *args), view.access == _CONSTANT)
    return context.cast(builder, item, view.stored, view.value)


def _set_item(context: Any, builder: Any, signature: Any, args: Any) -> Any:
    view = signature.args[0]
    value = context.cast(builder, args[2], view.value, view.stored)
    builder.store(value, _item_pointer(context, builder, view, *args[:2]))
    return context.get_dummy_value()


type_callable(len)(_type_len)
unbox(_BundleType)(_unbox)
lower_getattr_generic(_BundleType)(_get_field)
lower_setattr_generic(_BundleType)(_set_field)
lower_builtin(operator.getitem, _ViewType, types.Any)(_get_item)
lower_builtin(operator.setitem, _ViewType, types.Any, types.Any)(_set_item)
lower_builtin(len, _ViewType)(lambda context, builder, signature, args: builder.extract_value(args[0], 1))


def _keep_access(context: Any, builder: Any, given: _Handle, wanted: _Handle, value: Any) -> Any:
    if given.can_convert_to(None, wanted) is None:
        raise TypeError(f"a {given} is passed for a {wanted}")
    return value


lower_cast(_Handle, _Handle)(_keep_access)
