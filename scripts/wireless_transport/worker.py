"""What runs on a Dask worker. It takes and returns only built-in types."""

import os
import tempfile
import time
from pathlib import Path
from typing import Any

from .simulator import FILE_FLAGS, Failure, Run, Simulator, fingerprint


def _program(path: str) -> Path:
    return Path(os.environ.get("WT_SIM", path))


def find_fault(path: str, code: str, known: dict[object, str] | None = None) -> str:
    """Why this worker's wt-sim will not do, if it will not. `known` saves hashing it again."""
    program, known = _program(path), {} if known is None else known
    if not program.is_file() or not os.access(program, os.X_OK):
        return f"it has no program {program}"
    status = program.stat()
    version = (str(program), status.st_ino, status.st_size, status.st_mtime_ns)
    if known.get(version) != code:
        known[version] = fingerprint(program)
    return "" if known[version] == code else f"its {program} is another build"


def work(path: str, code: str, run: Run, files: dict[str, bytes],
         timeout_s: float) -> dict[str, Any]:
    from distributed import get_worker
    host = get_worker()
    known = vars(host).setdefault("wt_fingerprints", {})
    if fault := find_fault(path, code, known):
        return {"worker": host.address, "refused": fault}
    with tempfile.TemporaryDirectory(prefix="wt-run-") as folder:
        flags, names = [], {}
        for flag in run:
            name, _, value = flag.removeprefix("--").partition("=")
            if name in FILE_FLAGS and value in files:
                Path(folder, name).write_bytes(files[value])
                flag, names[name] = f"--{name}={Path(folder, name)}", value
            flags.append(flag)
        started = time.monotonic()
        outcome = Simulator(_program(path), timeout_s, code).run(tuple(flags))
        seconds = time.monotonic() - started
    if fault := find_fault(path, code, known):  # rebuilt meanwhile
        return {"worker": host.address, "refused": fault}
    if isinstance(outcome, Failure):
        return {"failure": outcome.reason, "seconds": seconds}
    outcome["settings"].update(names)
    return {"result": outcome, "seconds": seconds}
