"""Prints what each radio costs on the 100-node network, as a Markdown table."""

import os
import subprocess
from pathlib import Path

from .command import UserError, make_parser, run_main

SCENARIO = ("--topology=manet", "--flows=5", "--duration=20")
RADIOS = ("classic", "yans")
SEEDS = range(1, 4)


def measure(command: list[str | Path]) -> tuple[float, float]:
    """CPU seconds, and the peak of resident memory in MB."""
    with subprocess.Popen(command, stdout=subprocess.DEVNULL) as process:
        _, status, usage = os.wait4(process.pid, 0)
        process.returncode = os.waitstatus_to_exitcode(status)
    if process.returncode != 0:
        raise UserError(f"{' '.join(map(str, command))} ended with {process.returncode}")
    return usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1024


def main() -> int:
    sim = make_parser("benchmark", __doc__).parse_args().sim
    costs = {radio: [measure([sim, *SCENARIO, f"--radio={radio}", f"--seed={seed}"])
                     for seed in SEEDS] for radio in RADIOS}
    seconds = {radio: sum(cpu for cpu, _ in runs) / len(runs) for radio, runs in costs.items()}
    print("| Radio | CPU for a run (s) | Over that of `yans` | Peak memory (MB) |")
    print("|---|--:|--:|--:|")
    for radio, runs in costs.items():
        print(f"| `{radio}` | {seconds[radio]:.2f} | {seconds[radio] / seconds['yans']:.3f} | "
              f"{max(memory for _, memory in runs):.0f} |")
    return 0


if __name__ == "__main__":
    run_main(main)
