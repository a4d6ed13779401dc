"""Named groups of arrays and numbers that reach a kernel as one pointer.

Numba passes a tuple of arrays by value and counts references to each, which made calls between
kernels dear and compilation slow. A bundle is a block of 64-bit words that holds addresses, shapes
and numbers. In a kernel its arrays can be indexed and measured with `len`, and nothing more.
Integers are read as int64, and a negative index does not wrap around.
"""

import operator
from collections.abc import Callable
from typing import Annotated, Any, ClassVar, NamedTuple, get_type_hints

import numpy as np
from llvmlite import ir
from numba import from_dtype, types
from numba.core import cgutils, config
from numba.core.imputils import lower_builtin, lower_getattr_generic, lower_setattr_generic
from numba.core.typing.templates import AbstractTemplate, AttributeTemplate, infer_getattr, infer_global
from numba.extending import NativeValue, models, register_model, type_callable, unbox
from numpy.typing import NDArray


class Shape(NamedTuple):
    dtype: type[np.generic]
    dimensions: int


Ints = Annotated[NDArray[Any], Shape(np.int32, 1)]
Longs = Annotated[NDArray[Any], Shape(np.int64, 1)]
Floats = Annotated[NDArray[Any], Shape(np.float64, 1)]
ShortGrid = Annotated[NDArray[Any], Shape(np.int16, 2)]
IntGrid = Annotated[NDArray[Any], Shape(np.int32, 2)]
LongGrid = Annotated[NDArray[Any], Shape(np.int64, 2)]
FloatGrid = Annotated[NDArray[Any], Shape(np.float64, 2)]

_WORD = ir.IntType(64)


class _ViewType(types.Type):  # type: ignore[misc]
    def __init__(self, shape: Shape) -> None:
        self.stored = from_dtype(np.dtype(shape.dtype))
        self.value = types.float64 if self.stored == types.float64 else types.int64
        self.index = types.int64 if shape.dimensions == 1 else types.UniTuple(types.int64, 2)
        super().__init__(f"view({self.stored}, {shape.dimensions})")


class _BundleType(types.Type):  # type: ignore[misc]
    def __init__(self, name: str, fields: dict[str, tuple[int, Any]]) -> None:
        self.fields = fields  # name -> (its first word, its type)
        super().__init__(f"bundle({name})")


class Bundle:
    """Subclasses declare their fields by annotation: an array type above, int, float or a bundle."""

    _numba_type_: ClassVar[_BundleType]
    _shapes: ClassVar[dict[str, Shape]]

    def __init_subclass__(cls) -> None:
        fields: dict[str, tuple[int, Any]] = {}
        cls._shapes = {}
        for name, hint in get_type_hints(cls, include_extras=True).items():
            if name.startswith("_"):
                continue
            if hint in (int, float):
                kind = types.int64 if hint is int else types.float64
            elif hasattr(hint, "__metadata__"):
                cls._shapes[name] = hint.__metadata__[0]
                kind = _ViewType(cls._shapes[name])
            else:
                kind = hint._numba_type_
            fields[name] = 3 * len(fields), kind
        cls._numba_type_ = _BundleType(cls.__name__, fields)

    def __init__(self, **values: Any) -> None:
        """Numbers start at zero. Every array must be given, for a kernel would follow a null address."""
        fields = self._numba_type_.fields
        words = np.zeros(3 * len(fields), np.int64)
        vars(self).update(_words=words, _address=words.ctypes.data)
        for name, (_, kind) in fields.items():
            setattr(self, name, values.pop(name, 0) if isinstance(kind, types.Number) else values.pop(name))
        if values:
            raise TypeError(f"{type(self).__name__} has no field {', '.join(values)}")

    def __setattr__(self, name: str, value: Any) -> None:
        word, kind = self._numba_type_.fields[name]
        if name in self._shapes:
            array = vars(self)[name] = np.ascontiguousarray(value, self._shapes[name].dtype)
            self._words[word : word + 3] = array.ctypes.data, len(array), array.shape[-1]
        elif isinstance(value, Bundle):
            vars(self)[name] = value
            self._words[word] = value._address
        else:
            self._words.view(kind.name)[word] = value

    def __getattr__(self, name: str) -> Any:
        if name not in self._numba_type_.fields:
            raise AttributeError(name)
        word, kind = self._numba_type_.fields[name]
        return self._words.view(kind.name)[word].item()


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
        return types.none(view, view.index, view.value) if isinstance(view, _ViewType) else None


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


def _get_field(context: Any, builder: Any, bundle_type: _BundleType, bundle: Any, name: str) -> Any:
    word, kind = bundle_type.fields[name]
    holds = context.get_value_type(kind)
    if isinstance(kind, types.Number):
        return builder.load(_word_pointer(builder, bundle, word, holds))
    parts = []
    for offset, part in enumerate(holds.elements if isinstance(kind, _ViewType) else [holds]):
        parts.append(builder.load(_word_pointer(builder, bundle, word + offset, part)))
        # No kernel changes an address or a shape, so these loads may be lifted out of loops.
        parts[-1].set_metadata("invariant.load", builder.module.add_metadata([]))
    return cgutils.pack_struct(builder, parts) if isinstance(kind, _ViewType) else parts[0]


def _set_field(context: Any, builder: Any, signature: Any, args: Any, name: str) -> None:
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
    return context.cast(
        builder, builder.load(_item_pointer(context, builder, view, *args)), view.stored, view.value
    )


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


def numba_type(hint: Any) -> Any:
    """The type that a kernel's parameter annotation stands for."""
    if hasattr(hint, "__metadata__"):
        return _ViewType(hint.__metadata__[0])
    return {int: types.int64, float: types.float64, bool: types.boolean}.get(hint) or hint._numba_type_
