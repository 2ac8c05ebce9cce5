"""A named tuple of arrays that kernels reach through one pointer.

numba passes a tuple field by field, some 300 words for a search, which slows every call and most of all the
compiling. A handle is the address of a table that holds each array's own address and shape.
"""

from functools import cache
from typing import Any, NamedTuple, TypeVar, cast

import numpy as np
from llvmlite import ir
from numba import config, from_dtype, types
from numba.core import cgutils
from numba.core.typing.templates import AttributeTemplate
from numba.extending import NativeValue, infer_getattr, lower_getattr_generic, models, register_model, unbox
from numba.np.arrayobj import populate_array

Fields = TypeVar("Fields", bound=NamedTuple)

_WORD = ir.IntType(64)


def pinned(fields: Fields) -> Fields:
    """Stands for the tuple, in Python and in kernels. It holds contiguous arrays, records and such tuples."""
    return fields if config.DISABLE_JIT else cast(Fields, _Handle(fields))  # type: ignore[attr-defined]


class _Handle:
    def __init__(self, fields: NamedTuple) -> None:
        vars(self).update(fields._asdict())
        self._table = np.array(_words(fields), np.uint64)
        self._address = self._table.ctypes.data
        self._numba_type_ = _type_of(_form(fields))


def _words(field: Any) -> list[int]:
    if isinstance(field, tuple):
        return [word for inner in field for word in _words(inner)]
    if isinstance(field, np.void):  # Only the buffer gives the record's own address, and not a copy's.
        return [np.frombuffer(field.data, np.uint8).ctypes.data]
    if not field.flags.c_contiguous:
        raise ValueError("A handle's arrays must be contiguous.")
    return [field.ctypes.data, *field.shape]


def _form(field: Any) -> Any:
    if isinstance(field, tuple):
        return type(field), tuple(map(_form, field))
    return field.dtype, field.ndim


@cache
def _type_of(form: Any) -> types.Type:
    kind, inside = form
    if isinstance(kind, type):
        return _HandleType(
            kind.__name__, tuple(zip(cast(Any, kind)._fields, map(_type_of, inside), strict=True))
        )
    return types.Array(from_dtype(kind), inside, "C") if inside else from_dtype(kind)


class _HandleType(types.Type):
    def __init__(self, name: str, members: tuple[tuple[str, types.Type], ...]) -> None:
        self.members, self.offsets, self.words = dict(members), {}, 0
        self._key = name, members
        for field, kind in members:
            self.offsets[field] = self.words
            self.words += kind.words if isinstance(kind, _HandleType) else 1 + getattr(kind, "ndim", 0)
        super().__init__(name)

    @property
    def key(self) -> Any:
        return self._key


@register_model(_HandleType)
class _HandleModel(models.PrimitiveModel):
    def __init__(self, manager: Any, kind: _HandleType) -> None:
        super().__init__(manager, kind, _WORD.as_pointer())


@unbox(_HandleType)
def _unbox(kind: _HandleType, handle: Any, c: Any) -> NativeValue:
    address = c.pyapi.object_getattr_string(handle, "_address")
    pointer = c.builder.bitcast(c.pyapi.long_as_voidptr(address), _WORD.as_pointer())
    c.pyapi.decref(address)
    return NativeValue(pointer)


@infer_getattr
class _Members(AttributeTemplate):
    key = _HandleType

    def generic_resolve(self, kind: _HandleType, name: str) -> types.Type | None:  # type: ignore[override]
        return kind.members.get(name)


@lower_getattr_generic(_HandleType)
def _member(context: Any, builder: Any, kind: _HandleType, table: Any, name: str) -> Any:
    def word(index: int, as_type: Any = _WORD) -> Any:
        place = builder.gep(table, [_WORD(kind.offsets[name] + index)], inbounds=True)
        loaded = builder.load(builder.bitcast(place, as_type.as_pointer()))
        loaded.set_metadata("invariant.load", builder.module.add_metadata([]))  # The table never changes.
        return loaded

    member = kind.members[name]
    if isinstance(member, _HandleType):
        return builder.gep(table, [_WORD(kind.offsets[name])], inbounds=True)
    if not isinstance(member, types.Array):
        return word(0, context.get_value_type(member))
    array = context.make_array(member)(context, builder)
    shape = [word(1 + axis) for axis in range(member.ndim)]
    strides = [_WORD(context.get_abi_sizeof(context.get_data_type(member.dtype)))]
    for length in reversed(shape[1:]):
        strides.insert(0, builder.mul(strides[0], length))
    data, packed = word(0, array.data.type), cgutils.pack_array(builder, strides)
    return populate_array(array, data, shape, packed, strides[-1], meminfo=None)._getvalue()
