"""Runs one solver on one instance as a whole process, and reads its answer."""

import json
import random
import re
import subprocess
import time
from dataclasses import dataclass
from pathlib import Path

from instances import FAMILIES, as_facts, as_structure

ENCODINGS = Path(__file__).resolve().parent / "families"
TIMED_OUT = "time-out"


@dataclass
class Run:
    answer: str
    seconds: float
    megabytes: float


def write_instance(name: str, seed: str, size: int, scratch: Path) -> tuple[list[str], list[str]]:
    """The files for justid and the files for clingo."""
    data = FAMILIES[name].make(random.Random(f"{name}-{seed}"), size)
    structure, facts = scratch / f"{name}-{seed}.idp", scratch / f"{name}-{seed}.lp"
    structure.write_text(as_structure(data))
    facts.write_text(as_facts(data))
    return [f"{ENCODINGS / name}.idp", str(structure)], [f"{ENCODINGS / name}.lp", str(facts)]


def measure(command: list[str], limit: float, scratch: Path) -> tuple[str | None, float, float]:
    """Standard output (None on a time-out), wall seconds and peak megabytes."""
    peak = scratch / "peak"
    start = time.perf_counter()
    done = subprocess.run(
        ["/usr/bin/time", "-f", "%M", "-o", str(peak), "timeout", "-k", "2", str(limit), *command],
        capture_output=True,
        text=True,
    )
    seconds = time.perf_counter() - start
    megabytes = int(peak.read_text().split()[-1]) / 1024
    return (None, 2 * limit, megabytes) if seconds >= limit else (done.stdout, seconds, megabytes)


def run_clingo(task: str, files: list[str], limit: float, scratch: Path) -> Run:
    every = ["-n", "0"] if task == "count" else []
    text, seconds, megabytes = measure(["clingo", "-q", "-W", "none", *every, *files], limit, scratch)
    if text is None:
        return Run(TIMED_OUT, seconds, megabytes)
    label = {"count": "Models", "minimize": "Optimization"}.get(task)
    figure = label and re.search(rf"^{label} *: (-?\d+)", text, re.M)
    status = "unsat" if "UNSATISFIABLE" in text else "sat" if "SATISFIABLE" in text else "failed"
    return Run(figure[1] if figure else status, seconds, megabytes)


def run_justid(command: list[str], task: str, files: list[str], limit: float, scratch: Path) -> Run:
    text, seconds, megabytes = measure([*command, "--quiet", "--format", "json", *files], limit, scratch)
    if text is None:
        return Run(TIMED_OUT, seconds, megabytes)
    try:
        result = json.loads(text)
        key = {"count": "count", "minimize": "optimum"}.get(task, "status")
        return Run(str(result.get(key, result["status"])), seconds, megabytes)
    except (ValueError, KeyError):
        return Run("failed", seconds, megabytes)
