"""Between Python's values and the library's."""

import ctypes
import datetime
import math
import numbers
from collections.abc import Iterable, Mapping, Sequence
from decimal import Decimal
from fractions import Fraction
from typing import Any

from ._library import Item, Kind, library
from .errors import InputError

Row = tuple[Any, ...]


def encoded(text: str) -> bytes:
    if not isinstance(text, str):
        raise TypeError(f"expected a str, not {type(text).__name__}")
    if "\0" in text:
        raise InputError("a text cannot hold a NUL character")
    try:
        return text.encode()
    except UnicodeEncodeError as error:
        raise InputError(f"a text is not Unicode: {error}") from None


def decoded(text: bytes | None) -> str:
    return (text or b"").decode(errors="replace")


def exact_number(fraction: Fraction) -> int | float | Fraction:
    """A float where that is written with just these digits, so that 0.1 comes back as it went in."""
    if fraction.denominator == 1:
        return fraction.numerator
    return float(fraction) if Fraction(repr(float(fraction))) == fraction else fraction


def _whole(digits: str) -> int:
    """By halves, since int takes quadratic time, and may refuse more than 640 digits."""
    if len(digits) <= 640:
        return int(digits)
    half = len(digits) // 2
    return int(_whole(digits[:-half]) * 10**half + _whole(digits[-half:]))


def count_of(text: str) -> int | float:
    """From digits, a product of powers, or "infinite"."""
    if text == "infinite":
        return math.inf
    powers = (factor.partition("^") for factor in text.split("*"))
    return math.prod(int(pow(_whole(base), int(exponent or 1))) for base, _, exponent in powers)


def _value_of(item: Item) -> Any:
    kind = item.kind
    if kind == Kind.INTEGER:
        return item.integer
    if kind == Kind.NOTHING:
        return None
    if kind == Kind.FRACTION:
        return exact_number(Fraction(item.integer, item.denominator))
    if kind == Kind.REAL:
        return item.real
    text = decoded(item.text)
    if kind == Kind.DATE:
        return datetime.date.fromisoformat(text)
    return datetime.time.fromisoformat(text) if kind == Kind.CLOCK and text != "24:00" else text


def take_rows(rows: ctypes.c_void_p) -> list[Row]:
    """Frees them."""
    try:
        count, width = library.justid_row_count(rows), library.justid_column_count(rows)
        if not count or not width:
            return [()] * int(count)
        values = map(_value_of, library.justid_row_values(rows)[:count * width])
        return list(zip(*[values] * width))
    finally:
        library.justid_rows_free(rows)


def _fits(integer: int) -> bool:
    return -(2**63) <= integer < 2**63


def _moment_text(value: datetime.date | datetime.time) -> str:
    if isinstance(value, datetime.datetime):
        if value != value or value.time() != datetime.time():
            raise InputError(f"{value} is neither a date nor a time of day")
        return value.date().isoformat()
    if isinstance(value, datetime.time) and (value.second or value.microsecond):
        raise InputError(f"{value} is not a whole minute")
    return value.strftime("%H:%M") if isinstance(value, datetime.time) else value.isoformat()


def _put_number(item: Item, value: Any) -> None:
    if isinstance(value, numbers.Integral):
        item.kind, item.integer, parts = Kind.INTEGER, int(value), [int(value)]
    elif not math.isfinite(value):
        raise InputError(f"{value} is no element")
    elif isinstance(value, (Fraction, Decimal)):
        parts = list(value.as_integer_ratio())
        item.kind, (item.integer, item.denominator) = Kind.FRACTION, parts
    else:
        item.kind, item.real, parts = Kind.REAL, float(value), []
    if not all(map(_fits, parts)):
        raise InputError(f"{value} does not fit in 64 bits")


def _put(item: Item, value: Any) -> None:
    if type(value) is int and _fits(value):
        item.kind, item.integer = Kind.INTEGER, value
    elif isinstance(value, (str, bool)):
        item.kind, item.text = Kind.STRING, encoded(value if isinstance(value, str) else str(value).lower())
    elif isinstance(value, (datetime.date, datetime.time)):
        item.kind, item.text = Kind.STRING, encoded(_moment_text(value))
    elif isinstance(value, (numbers.Real, Decimal)):
        _put_number(item, value)
    else:
        raise InputError(f"{value!r} is no element: give numbers, strings, dates or times")


def items_of(rows: Sequence[Row]) -> "ctypes.Array[Item]":
    width = len(rows[0]) if rows else 0
    items = (Item * (len(rows) * width))()
    for number, row in enumerate(rows):
        if len(row) != width:
            raise InputError(f"row {number + 1} has {len(row)} values, but the first has {width}")
        for at, value in enumerate(row, number * width):
            _put(items[at], value)
    return items


def _as_row(value: Any) -> Row:
    return tuple(value) if isinstance(value, Iterable) and not isinstance(value, (str, bytes)) else (value,)


def rows_of(data: Any) -> list[Row]:
    """The rows that a user's data stands for. pandas is recognised by its methods, so that it need not be there."""
    if isinstance(data, bool):
        return [()] * data
    if hasattr(data, "itertuples"):
        return list(data.itertuples(index=False, name=None))
    if hasattr(data, "to_frame") and hasattr(data, "items"):
        is_column = type(data.index).__name__ == "RangeIndex" and data.index.name is None
        return rows_of(data.to_frame() if is_column else data.to_frame().reset_index(allow_duplicates=True))
    if isinstance(data, Mapping):
        if all(isinstance(value, bool) for value in data.values()):
            return [_as_row(key) for key, holds in data.items() if holds]
        return [(*_as_row(key), value) for key, value in data.items() if value is not None]
    return [_as_row(row) for row in _as_row(data)]
