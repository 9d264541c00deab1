"""Three-valued structures: models, consequences and given data."""

import datetime
from collections.abc import Iterator, Mapping
from ctypes import byref, c_int, c_void_p
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property
from typing import TYPE_CHECKING, Any, NamedTuple

from . import _html
from ._base import Handle
from ._library import FALSE, TRUE, TRUTHS, UNKNOWN, library
from ._values import Row, count_of, decoded, exact_number, take_rows
from .errors import Error, InputError
from .justification import Justification, Node

if TYPE_CHECKING:
    import pandas

_LONGEST_COVER = 60  # digits, in a notebook


@dataclass(frozen=True)
class Symbol:
    """A type, predicate, function or constructor. `role` is given, defined or open."""

    name: str
    kind: str
    arguments: tuple[str, ...]
    type: str | None
    partial: bool
    role: str
    reading: str | None
    file: str | None
    line: int | None
    annotations: Mapping[str, str] = field(default_factory=dict, compare=False)


class Range(NamedTuple):
    """The elements of a type from `low` to `high`, which may be infinite. Only among reals can an end be excluded."""

    low: Any
    high: Any
    low_excluded: bool = False
    high_excluded: bool = False

    def __str__(self) -> str:
        if self.low == self.high:
            return str(self.low)
        return f"{self.low}{'<' * self.low_excluded}..{'<' * self.high_excluded}{self.high}"

    def elements(self) -> list[Any]:
        if self.low == self.high:
            return [self.low]
        if isinstance(self.low, int) and isinstance(self.high, int):
            return list(range(self.low, self.high + 1))
        if isinstance(self.low, datetime.date):
            return [self.low + datetime.timedelta(days) for days in range((self.high - self.low).days + 1)]
        if not isinstance(self.low, datetime.time):
            raise Error(f"the elements of {self} cannot be listed")
        first, last = (int(str(end)[:2]) * 60 + int(str(end)[3:5]) for end in self[:2])
        return [datetime.time(*divmod(minute, 60)) for minute in range(first, last)] + [self.high]


def _plain(row: Row) -> Any:
    return row[0] if len(row) == 1 else row


def _optimum_of(text: str) -> Any:
    if not text.startswith("#"):
        return exact_number(Fraction(text))
    try:
        return datetime.time.fromisoformat(text[1:]) if ":" in text else datetime.date.fromisoformat(text[1:])
    except ValueError:
        return text[1:]


class Model(Mapping[str, Any]):
    """Maps each predicate to the set of its true tuples, and each function to a dict of the values that are certain.

    A tuple of one is its plain value. A proposition is True, False or None, and a constant its value or None. The name
    of a type gives the set of its elements.

    `covers` is how many two-valued models it stands for, and `value` that of the optimised term; each may be None.
    `optima` has the value of each of several terms. A best model so far has a `bound` that no model can beat.
    """

    def __init__(self, handle: Handle, vocabulary: Mapping[str, Symbol]) -> None:
        self._handle, self._vocabulary = handle, vocabulary
        with handle.base.lock:
            pointer = handle.pointer if handle.base.pointer else None
            covers, bound = decoded(library.justid_model_covers(pointer)), decoded(library.justid_model_bound(pointer))
            optima: list[Any] = []
            while optimum := decoded(library.justid_model_optimum_at(pointer, len(optima))):
                optima.append(_optimum_of(optimum))
        self._covers = covers
        self.optima = tuple(optima)
        self.value: Any = optima[0] if optima else None
        self.bound: Any = _optimum_of(bound) if bound else None

    @cached_property
    def covers(self) -> int | float | None:
        """Read only on request, since it can have millions of digits."""
        return count_of(self._covers) if self._covers else None

    def __iter__(self) -> Iterator[str]:
        return (name for name, symbol in self._vocabulary.items() if symbol.kind in ("predicate", "function"))

    def __len__(self) -> int:
        return sum(1 for _ in self)

    def __bool__(self) -> bool:
        return True

    def __getitem__(self, name: str) -> Any:
        symbol = self._vocabulary[name]
        if symbol.kind == "constructor":
            raise KeyError(name)
        if symbol.kind == "type":
            return {element for run in self.ranges(name) for element in run.elements()}
        rows = self._rows(name, TRUE)
        if symbol.kind == "function":
            values = {_plain(row[:-1]): row[-1] for row in rows}
            return values if symbol.arguments else values.get(())
        if symbol.arguments:
            return set(map(_plain, rows))
        return True if rows else False if self._rows(name, FALSE) else None

    def _rows(self, name: str, truth: int) -> list[Row]:
        return self._handle.rows("model_rows", name, truth) or []

    def false(self, name: str) -> set[Any]:
        """The tuples that are false, with a function's value last."""
        return set(map(_plain, self._rows(name, FALSE)))

    def unknown(self, name: str) -> set[Any]:
        """The tuples that are left free, with a function's value last."""
        return set(map(_plain, self._rows(name, UNKNOWN)))

    def truth(self, fact: str) -> bool | None:
        """Of a fact such as "Has(Rack)" or "Colour(1) ~= Red". None if it is unknown."""
        truth = c_int()
        self._handle.call("model_truth", fact, byref(truth))
        return TRUTHS[truth.value]

    def ranges(self, name: str) -> Any:
        """The values that are left to a constant, as a list of Range; of a function, a dict of such lists."""
        ranges: dict[Any, list[Range]] = {}
        for *arguments, low, high, low_excluded, high_excluded in self._handle.rows("model_ranges", name) or []:
            run = Range(low, high, bool(low_excluded), bool(high_excluded))
            ranges.setdefault(_plain(tuple(arguments)), []).append(run)
        symbol = self._vocabulary.get(name)
        return ranges if symbol and symbol.arguments else ranges.get((), [])

    def frame(self, name: str) -> "pandas.DataFrame":
        """The true tuples, under the names of their types. A function's value is under its own name."""
        import pandas

        symbol = self._vocabulary[name]
        if symbol.kind == "type":
            return pandas.DataFrame({name: [element for run in self.ranges(name) for element in run.elements()]})
        columns = [*symbol.arguments, *[name] * (symbol.kind == "function")]
        unique = [f"{each}{at + 1}" if columns.count(each) > 1 else each for at, each in enumerate(columns)]
        return pandas.DataFrame(self._rows(name, TRUE), columns=unique)

    def why(self) -> Justification:
        """Why this is a model."""
        with self._handle.base.lock:
            node_rows, edge_rows = c_void_p(), c_void_p()
            self._handle.call("model_why", byref(node_rows), byref(edge_rows))
            nodes, edges = take_rows(node_rows), take_rows(edge_rows)
        because: list[list[int]] = [[] for _ in nodes]
        for source, target, *_ in edges:
            because[source].append(target)
        made = (
            Node(kind, text, binding, bool(fails), reading, file, line, tuple(targets))
            for (kind, text, binding, fails, reading, file, line, *_), targets in zip(nodes, because)
        )
        tree, dot = (self._handle.text("model_why_text", form) for form in ("tree", "dot"))
        return Justification(tuple(made), tree, dot)

    def __str__(self) -> str:
        return self._handle.text("model_text")

    def __repr__(self) -> str:
        return f"<justid.Model of {_html.listing(self)}>"

    def _summary(self, name: str) -> tuple[str, str, str]:
        """The symbol, what is certain of it, and what is left."""
        symbol, value = self._vocabulary[name], self[name]
        if not symbol.arguments and value is not None:
            return name, str(value), ""
        try:
            if symbol.kind == "predicate":
                left = _html.listing(self._rows(name, UNKNOWN) if len(symbol.arguments) > 1 else self.unknown(name))
                return name, _html.listing(sorted(value or (), key=str)), left if symbol.arguments else "True, False"
            if not symbol.arguments:
                return name, "", _html.listing(map(str, self.ranges(name)))
            runs = ((key, " | ".join(map(str, runs))) for key, runs in self.ranges(name).items() if key not in value)
            left = _html.listing(f"{key} → {text}" for key, text in runs)
        except InputError:
            left = "too many to list"
        is_function = symbol.kind == "function"
        return name, _html.listing((f"{key} → {each}" for key, each in value.items()) if is_function else value), left

    def _repr_html_(self) -> str:
        notes = [f"value {', '.join(map(str, self.optima))}"] * bool(self.optima)
        is_long = len(self._covers) > _LONGEST_COVER and self._covers.isdigit()
        covers = f"at least 10^{len(self._covers) - 1}" if is_long else self._covers
        notes += [f"covers {covers}"] * bool(covers)
        shown = [name for name in self if self._vocabulary[name].role != "given"] or list(self)
        return _html.table(", ".join(notes), ("symbol", "certain", "free"), map(self._summary, shown))
