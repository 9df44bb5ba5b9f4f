"""What the benchmarks share: running a whole process under a clock, and where the programs are."""

import os
import signal
import subprocess
import tempfile
import threading
import time
from dataclasses import dataclass

PROVE = os.environ.get("PROVE", "target/release/prove")
EPROVER = os.environ.get("EPROVER", "eprover")


@dataclass
class Run:
    seconds: float
    megabytes: float
    code: int
    output: str
    was_cut_off: bool

    def __str__(self) -> str:
        return f"{'over ' if self.was_cut_off else ''}{self.seconds:.2f} s, {self.megabytes:.0f} MB"


def run(command: list[str], limit: float = 600) -> Run:
    """Wall time and peak resident memory. The output has standard error after standard output."""
    with tempfile.TemporaryFile() as out, tempfile.TemporaryFile() as err, tempfile.NamedTemporaryFile("r") as peak:
        start = time.monotonic()
        # A child of this process would start with its memory counted; a child of `time` does not.
        child = subprocess.Popen(
            ["time", "-f", "%M", "-o", peak.name, *command], stdout=out, stderr=err, start_new_session=True
        )
        # Only the program is killed, so that `time` lives to report on it.
        timer = threading.Timer(limit, subprocess.run, [["pkill", f"-{signal.SIGKILL.value}", "-P", str(child.pid)]])
        timer.start()
        code = child.wait()
        seconds = time.monotonic() - start
        timer.cancel()
        out.seek(0)
        err.seek(0)
        return Run(
            seconds,
            int(peak.read().split()[-1]) / 1024,
            code,
            (out.read() + err.read()).decode(errors="replace"),
            seconds >= limit,
        )


def best(command: list[str], times: int = 3) -> Run:
    return min((run(command) for _ in range(times)), key=lambda result: result.seconds)
