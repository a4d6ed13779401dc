"""Named groups of arrays and numbers that reach a kernel as one pointer.

Numba passes a tuple of arrays by value and counts references to each, which made calls between
kernels dear and compilation slow. A bundle is a block of 64-bit words that holds addresses, shapes
and numbers. In a kernel its arrays can be indexed and measured with `len`, and nothing more.
Integers are read as int64, and a negative index does not wrap around.
"""

from typing import Annotated, Any, ClassVar, NamedTuple, TypeVar, get_type_hints

import numpy as np
from numpy.typing import NDArray


class Shape(NamedTuple):
    """The type of an array in a bundle."""

    dtype: type[np.generic]
    dimensions: int


Ints = Annotated[NDArray[Any], Shape(np.int32, 1)]
Longs = Annotated[NDArray[Any], Shape(np.int64, 1)]
Floats = Annotated[NDArray[Any], Shape(np.float64, 1)]
ShortGrid = Annotated[NDArray[Any], Shape(np.int16, 2)]
IntGrid = Annotated[NDArray[Any], Shape(np.int32, 2)]
LongGrid = Annotated[NDArray[Any], Shape(np.int64, 2)]
FloatGrid = Annotated[NDArray[Any], Shape(np.float64, 2)]

READ_ONLY = "read only"
_Kind = TypeVar("_Kind")
# A kernel that writes to such a parameter, or hands it to one that may, does not compile.
ReadOnly = Annotated[_Kind, READ_ONLY]


class Field(NamedTuple):
    """Where a field lies in its bundle's words, and its type."""

    word: int  # the first of its words
    kind: Any  # int, float, a Shape or a class of bundles


class Bundle:
    """The base of all bundles. A subclass annotates each field as an array type, int, float or a bundle."""

    _fields: ClassVar[dict[str, Field]]
    _is_constant: ClassVar[bool]
    _size: ClassVar[int]  # in words

    def __init_subclass__(cls, is_constant: bool = False) -> None:
        """Lay out the fields. A constant bundle lies inside its parent, so reaching it takes no load.

        No kernel may change a constant bundle, so the compiler keeps what it has read of one.
        """
        cls._fields, cls._is_constant, cls._size = {}, is_constant, 0
        for name, hint in get_type_hints(cls, include_extras=True).items():
            if not name.startswith("_"):
                kind = getattr(hint, "__metadata__", [hint])[0]
                cls._fields[name] = Field(cls._size, kind)
                cls._size += kind._size if getattr(kind, "_is_constant", False) else 3

    def __init__(self, **values: Any) -> None:
        """Set the fields. Numbers start at zero, but an array must be given: a kernel would follow null."""
        self._use_words(np.zeros(self._size, np.int64))
        for name, field in self._fields.items():
            setattr(self, name, values.pop(name, 0) if field.kind in (int, float) else values.pop(name))
        if values:
            raise TypeError(f"{type(self).__name__} has no field {', '.join(values)}")

    def _use_words(self, words: NDArray[np.int64]) -> None:
        vars(self).update(_words=words, _address=words.ctypes.data)

    def __setattr__(self, name: str, value: Any) -> None:
        word, kind = self._fields[name]
        if isinstance(kind, Shape):
            array = vars(self)[name] = np.ascontiguousarray(value, kind.dtype)
            self._words[word : word + 3] = array.ctypes.data, len(array), array.shape[-1]
        elif isinstance(value, Bundle) and value._is_constant:
            vars(self)[name], words = value, self._words[word : word + value._size]
            words[:] = value._words
            value._use_words(words)  # A later change to the part then reaches its parent.
        elif isinstance(value, Bundle):
            vars(self)[name] = value
            self._words[word] = value._address
        else:
            self._words.view(np.int64 if kind is int else np.float64)[word] = value

    def __getattr__(self, name: str) -> Any:
        if name not in self._fields:
            raise AttributeError(name)
        word, kind = self._fields[name]
        return self._words.view(np.int64 if kind is int else np.float64)[word].item()
