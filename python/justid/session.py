"""A configurator's loop, on one grounding."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager, suppress
from ctypes import byref, c_int

from ._base import Handle
from ._library import TRUTHS
from ._questions import Questions
from .errors import Error, LimitError
from .explanation import FINDINGS, Explanation, explanations_of
from .model import Model, Symbol


class Session(Questions):
    """Answers questions under assumptions. Later changes to the knowledge base's data do not reach it."""

    _prefix = "session_"

    def __init__(self, handle: Handle, vocabulary: Mapping[str, Symbol]) -> None:
        self._handle, self._vocabulary = handle, vocabulary

    def _symbols(self) -> Mapping[str, Symbol]:
        return self._vocabulary

    def assume(self, formula: str) -> None:
        """Any closed formula. A fact takes the place of its opposite."""
        self._handle.call("assume", formula)

    def retract(self, formula: str) -> None:
        self._handle.call("retract", formula)

    @property
    def assumptions(self) -> list[str]:
        return [row[0] for row in self._handle.rows("assumptions") or []]

    @contextmanager
    def assuming(self, *formulas: str) -> Iterator["Session"]:
        """Assumes the formulas for the length of a `with` block, and then puts the assumptions back as they were."""
        before = self.assumptions
        try:
            for formula in formulas:
                self.assume(formula)
            yield self
        finally:
            for formula in set(self.assumptions) - set(before):
                self.retract(formula)
            for formula in before:
                self.assume(formula)

    def propagate(self, *symbols: str, ends_only: bool = False) -> Model | None:
        """What holds in every model, or None if the assumptions clash.

        With `symbols`, only those are asked about. With `ends_only`, a number that has many values gets its least and
        greatest, and gaps between them are not sought.
        """
        with self._handle.base.lock:
            try:
                return self._certain("propagate_some", ",".join(symbols) or None, ends_only)
            except LimitError as error:
                with suppress(LimitError):
                    error.partial = self._certain("propagate_so_far")
                raise

    def _certain(self, name: str, *arguments: object) -> Model | None:
        model = self._handle.handle("model", name, *arguments)
        return Model(model, self._vocabulary) if model.pointer else None

    def truth(self, formula: str) -> bool | None:
        """True if the formula holds in every model, False if in none, and None if it can go either way."""
        truth = c_int()
        if not self._handle.call("session_truth", formula, byref(truth)):
            raise Error("there is no model; explain() says why")
        return TRUTHS[truth.value]

    def relevant(self, *goals: str) -> set[str]:
        """The open questions, such as "Has(Rack)" or "Colour(1)", that can still matter to the theory or to `goals`."""
        return {row[1] for row in self._handle.rows("relevant", ",".join(goals) or None) or []}

    def explanations(self, formula: str | None = None, limit: int | None = None) -> list[Explanation]:
        """Different minimal sets of causes: for a clash if there is one, and else for the formula's truth."""
        if limit is not None and limit < 1:
            raise ValueError("the limit must be None or at least 1")
        finding = c_int()
        rows = self._handle.rows("session_explain", formula, limit or 0, byref(finding))
        return explanations_of(formula, FINDINGS[finding.value], rows or [])

    def explain(self, formula: str | None = None) -> Explanation:
        """The first of those."""
        return self.explanations(formula, 1)[0]

    def blame(self, formula: str | None = None) -> list[str] | None:
        """Only the assumptions of an explanation, which is much cheaper. None if there is nothing to explain."""
        finding = c_int()
        rows = self._handle.rows("blame", formula, byref(finding))
        return None if FINDINGS[finding.value] == "open" else [row[0] for row in rows or []]

    def to_withdraw(self, formula: str | None = None) -> list[str] | None:
        """The fewest assumptions to retract for a model, one of `formula` if that is given. None if none would do."""
        rows = self._handle.rows("withdraw", formula)
        return None if rows is None else [row[0] for row in rows]
