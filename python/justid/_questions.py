"""What a knowledge base and a session both answer, the second under its assumptions."""

import itertools
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from ctypes import c_char_p
from typing import Any

from ._base import Handle
from ._library import MAXIMIZE, RANKED
from ._values import count_of, encoded
from .errors import LimitError
from .model import Model, Symbol

Terms = str | list[str] | tuple[str, ...] | None


class Questions:
    _handle: Handle
    _prefix = ""  # of the library's functions

    def _symbols(self) -> Mapping[str, Symbol]:
        raise NotImplementedError

    def _search(self, name: str, *arguments: object) -> Iterator[Model]:
        """Grounds now, and searches as the models are taken."""
        search, symbols = self._handle.handle("search", self._prefix + name, *arguments), self._symbols()

        def take(step: str) -> Model | None:
            model = search.handle("model", step)
            return Model(model, symbols) if model.pointer else None

        def models() -> Iterator[Model]:
            try:
                while model := take("next"):
                    yield model
            except LimitError as error:
                with suppress(LimitError):
                    error.partial = take("best_so_far") if name == "optimize" else None
                raise

        return models()

    def count(self) -> int | float:
        """The number of two-valued models, or math.inf."""
        return count_of(self._handle.text(self._prefix + "count"))

    def models(self, limit: int | None = None, *, total: bool = False) -> Iterator[Model]:
        """Partial justified models that together cover all, or with `total` the two-valued ones."""
        with self._handle.base.lock:
            self._handle.base.call("set", "total", "on" if total else None)
            try:
                return itertools.islice(self._search("expand"), limit)
            finally:
                self._handle.base.call("set", "total", None)

    def model(self, *, total: bool = False) -> Model | None:
        """One model, or None."""
        return next(self.models(total=total), None)

    def _optimize(self, first: Terms, later: Sequence[str], flags: int) -> Iterator[Model]:
        terms: list[Any] = [*first, *later] if isinstance(first, list | tuple) else [first, *later]
        texts = (c_char_p * len(terms))(*(None if term is None else encoded(term) for term in terms))
        return self._search("optimize", texts, len(terms), flags)

    def optima(self, term: Terms = None, *later: str, maximize: bool = False) -> Iterator[Model]:
        """All the models in which a term is best: the name of a term block, or a term written out.

        Several terms, also as a list, are priorities: each is optimised among the best models of those before it.
        """
        return self._optimize(term, later, MAXIMIZE * maximize)

    def best(self, term: Terms = None, *later: str, limit: int | None = None,
             maximize: bool = False) -> Iterator[Model]:
        """The `limit` best models in order, also past the optimum; without a limit, all."""
        return itertools.islice(self._optimize(term, later, RANKED + MAXIMIZE * maximize), limit)

    def minimize(self, term: Terms = None, *later: str) -> Model | None:
        """A model in which the terms are least, with their values as `optima`; None if there is no model."""
        return next(self.optima(term, *later), None)

    def maximize(self, term: Terms = None, *later: str) -> Model | None:
        """A model in which the terms are greatest, with their values as `optima`; None if there is no model."""
        return next(self.optima(term, *later, maximize=True), None)
