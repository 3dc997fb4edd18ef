"""Starts wt-sim."""

import hashlib
import json
import os
import re
import shlex
import shutil
import signal
import subprocess
import tempfile
import threading
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from .command import SIM_COMMAND, UserError

Scalar = bool | int | float | str
Flags = Mapping[str, Scalar]
Run = tuple[str, ...]
"""wt-sim's arguments, sorted."""
Result = dict[str, Any]
"""wt-sim's output."""
Descriptions = dict[Run, Result]
"""What `wt-sim --describe` prints, by the flags without their seed."""
FILE_FLAGS = ("movement",)
"""Flags that name a file for wt-sim to read."""


@dataclass(frozen=True)
class Failure:
    reason: str


def flag_text(value: Scalar) -> str:
    if isinstance(value, bool):
        return str(value).lower()
    return f"{value:.15g}" if isinstance(value, float) else str(value)


def make_run(flags: Flags) -> Run:
    return tuple(sorted(f"--{name}={flag_text(value)}" for name, value in flags.items()))


def command_line(run: Run) -> str:
    return shlex.join([SIM_COMMAND, *run])


def unseeded(run: Run) -> Run:
    return tuple(flag for flag in run if not flag.startswith("--seed="))


def input_files(run: Run) -> list[Path]:
    """Those that the run reads, on which its result depends as on its flags."""
    files = [Path(value) for name, _, value in (flag.partition("=") for flag in run)
             if name.removeprefix("--") in FILE_FLAGS]
    return [file for file in files if file.is_file()]


def input_hashes(run: Run) -> list[str]:
    return [hashlib.sha256(file.read_bytes()).hexdigest() for file in input_files(run)]


def fingerprint(program: Path) -> str:
    """A hash of the program and of the ns-3 libraries that it loads."""
    libraries: list[str] = []
    if shutil.which("ldd"):
        listing = subprocess.run(["ldd", program], capture_output=True, text=True).stdout
        libraries = sorted(re.findall(r"libns3\S* => (/.*) \(0x", listing))
    digest = hashlib.sha256()
    for file in [program, *map(Path, libraries)]:
        digest.update(file.read_bytes())
    return digest.hexdigest()


class Simulator:
    """One build of wt-sim. Several threads may use it at once."""

    def __init__(self, program: Path, timeout_s: float, code: str = "") -> None:
        self.code = code or fingerprint(program)
        self._program = program
        self._timeout_s = timeout_s
        self._lock = threading.Lock()
        self._running: set[subprocess.Popen[str]] = set()
        self._stopped = False
        # These would change results without showing in a run's flags.
        self._environment = {name: value for name, value in os.environ.items()
                             if name not in ("NS_ATTRIBUTE_DEFAULT", "NS_GLOBAL_VALUE", "NS_LOG")}

    def run(self, run: Run) -> Result | Failure:
        output = self._call(run)
        if isinstance(output, Failure):
            return output
        try:
            result = json.loads(output)
        except ValueError:
            result = None
        if not isinstance(result, dict) or "format" not in result:
            return Failure(f"its output is not wt-sim's JSON: {output[:200]!r}")
        return result

    def check(self, run: Run) -> Failure | None:
        """What is wrong with the flags, without running them."""
        output = self._call(("--check", *run))
        return output if isinstance(output, Failure) else None

    def describe(self, run: Run) -> Result | Failure:
        """The settings, paths and names of a run, without running it."""
        return self.run(("--describe", *run))

    def stop(self) -> None:
        """Ends the runs under way, and refuses new ones."""
        with self._lock:
            self._stopped = True
            for process in self._running:
                process.kill()

    def _call(self, arguments: Run) -> str | Failure:
        with self._lock:
            if self._stopped:
                return Failure("it was interrupted")
            process = subprocess.Popen([self._program, *arguments], stdin=subprocess.DEVNULL,
                                       stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True,
                                       errors="replace", env=self._environment)
            self._running.add(process)
        try:
            output, errors = process.communicate(timeout=self._timeout_s)
        except subprocess.TimeoutExpired:
            process.kill()
            process.communicate()
            return Failure(f"it hung: no result within {self._timeout_s:g} s (see --timeout)")
        finally:
            with self._lock:
                self._running.discard(process)
        status = process.returncode
        if status == 0:
            return output
        ending = f"it exited with {status}" if status > 0 else f"{signal.strsignal(-status)}"
        return Failure(f"{ending}: {errors.strip()[-1000:]}".rstrip(": "))


@contextmanager
def open_simulator(program: Path, timeout_s: float) -> Iterator[Simulator]:
    """Works on a copy, so that a rebuild cannot mix two builds in one sweep."""
    if not program.is_file() or not os.access(program, os.X_OK):
        raise UserError(f"--sim: {program} is not a program")
    with tempfile.TemporaryDirectory(prefix="wt-sim-") as folder:
        yield Simulator(Path(shutil.copy(program, folder)), timeout_s)
