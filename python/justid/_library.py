"""justid.h, through ctypes, which releases the interpreter lock for each call."""

import ctypes
import os
from ctypes import POINTER, c_char_p, c_double, c_int, c_int64, c_size_t, c_void_p
from enum import IntEnum
from pathlib import Path
from typing import Any


class Status(IntEnum):
    OK = 0
    NO_MODEL = 1
    BAD_INPUT = 2
    OUT_OF_MEMORY = 3
    MEMORY_LIMIT = 4
    TIME_LIMIT = 5
    INTERRUPTED = 6


class Kind(IntEnum):
    NOTHING = 0
    INTEGER = 1
    FRACTION = 2
    REAL = 3
    STRING = 4
    TERM = 5
    DATE = 6
    CLOCK = 7


class Item(ctypes.Structure):
    """justid_value"""

    _fields_ = [
        ("kind", c_int),
        ("integer", c_int64),
        ("denominator", c_int64),
        ("real", c_double),
        ("text", c_char_p),
        ("source", c_char_p),
    ]


FALSE, UNKNOWN, TRUE = range(3)
MAXIMIZE, RANKED = 1, 2
TRUTHS = (False, None, True)

# A letter for the result, and then one for each argument: p is a handle, or a pointer to a result.
_TYPES: dict[str, Any] = {"i": c_int, "n": c_size_t, "p": c_void_p, "s": c_char_p, "t": POINTER(Item), "v": None}
_SIGNATURES = {
    "s": "version",
    "si": "status_text",
    "sp": "message model_covers model_bound",
    "spn": "column_name model_optimum_at",
    "np": "row_count column_count",
    "tp": "row_values",
    "vp": "free interrupt search_free session_free model_free rows_free",
    "ip": "new",
    "ips": "load_file load_table clear_table add_fact assume retract",
    "ipss": "load_text set",
    "ipstnn": "set_table",
    "ipp": "diagnostics statistics blocks vocabulary annotations structure expand next best_so_far count "
    "withdraw_facts session_new assumptions propagate_so_far session_count session_expand model_text",
    "ippp": "model_why",
    "ipsp": "query relevant session_truth withdraw model_truth model_ranges model_why_text",
    "ipspp": "blame",
    "ippnip": "optimize session_optimize",
    "ipsip": "propagate_some model_rows",
    "ipsnpp": "session_explain",
}


def _open() -> ctypes.CDLL:
    """The one that JUSTID_LIBRARY names, else the wheel's, else that of the checkout."""
    here = Path(__file__).resolve().parent
    places = [here / "libjustid.so", here.parents[1] / "build" / "libjustid.so"]
    path = os.environ.get("JUSTID_LIBRARY") or next((str(place) for place in places if place.exists()), None)
    if not path:
        raise ImportError("justid's library is missing: install the wheel, or run `make library` in the checkout")
    opened = ctypes.CDLL(path)
    for signature, names in _SIGNATURES.items():
        for name in names.split():
            function = getattr(opened, f"justid_{name}")
            function.restype, *function.argtypes = (_TYPES[letter] for letter in signature)
    return opened


library = _open()
