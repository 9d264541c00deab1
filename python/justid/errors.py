"""What a call raises or warns of."""

from collections.abc import Sequence
from typing import TYPE_CHECKING, NamedTuple

if TYPE_CHECKING:
    from .model import Model


class Diagnostic(NamedTuple):
    """An error or a warning, or a note or a hint on the one before. Lines and columns count from 1."""

    severity: str
    file: str | None
    line: int | None
    column: int | None
    end_line: int | None
    end_column: int | None
    message: str


class Error(Exception):
    """The base of justid's own exceptions."""


class InputError(Error, ValueError):
    """A specification, a formula, data or an option is wrong. The place is that of the first error, or None."""

    def __init__(self, message: str, diagnostics: Sequence[Diagnostic] = ()) -> None:
        super().__init__(message)
        first = next((each for each in diagnostics if each.severity == "error"), None)
        self.diagnostics = tuple(diagnostics)
        self.file = first.file if first else None
        self.line = first.line if first else None
        self.column = first.column if first else None


class LimitError(Error):
    """The time limit or the memory limit was reached.

    `partial` is what a propagation was certain of by then, or the best model that an optimisation had found.
    """

    partial: "Model | None" = None


class InputWarning(UserWarning):
    """Something is allowed but seldom meant, or an answer says less than it might."""
