"""A scratch copy of the project, in which one fault at a time is built and judged."""

import json
import os
import re
import shutil
import signal
import subprocess
import time
from dataclasses import dataclass
from enum import Enum
from pathlib import Path

from fault_catalogue import Error, Fault

FOLDERS = ("cmake", "support", "firmware-core", "emulator", "conformance", "captures")
# A run has hung once it has taken this many times as long as without a fault, and a minute.
HANG_FACTOR = 20
LEAST_PATIENCE = 60.0


class Outcome(Enum):
    BOARD = "board"  # Caught by what a physical board can show.
    SIMULATION = "simulation"  # Caught, but only by what a simulated sign can show.
    SURVIVED = "SURVIVED"
    CRASHED = "CRASHED"
    HUNG = "HUNG"
    ERROR = "ERROR"


@dataclass(frozen=True)
class Finding:
    outcome: Outcome
    detail: str = ""


def build_step(*command: str | Path) -> None:
    result = subprocess.run(command, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True)
    if result.returncode != 0:
        errors = [line for line in result.stdout.splitlines() if "error:" in line]
        raise Error(f"the build failed: {errors[0] if errors else result.stdout}")


class Copy:
    def __init__(self, checkout: Path, scratch: Path, jobs: int) -> None:
        """Builds the copy, and makes sure that it passes without a fault."""
        self.root = scratch.resolve()
        self.jobs = jobs
        self.patience: float | None = None
        shutil.copy(checkout / "CMakeLists.txt", self.root)
        for name in FOLDERS:
            shutil.copytree(checkout / name, self.root / name)

        # No unity build, so that a fault recompiles little.
        options = ["-DCMAKE_BUILD_TYPE=None", "-DCMAKE_CXX_FLAGS=-O1", "-DSIGNRIG_GUI=OFF",
                   "-DSIGNRIG_TESTS=OFF"]
        if shutil.which("ccache"):
            options.append("-DCMAKE_CXX_COMPILER_LAUNCHER=ccache")
        if shutil.which("ld.gold"):
            options.append("-DCMAKE_EXE_LINKER_FLAGS=-fuse-ld=gold")
        build_step("cmake", "-S", self.root, "-B", self.root / "build", "-G", "Ninja", *options)
        self.build()

        start = time.monotonic()
        finding = self.judge()
        if finding.outcome is not Outcome.SURVIVED:
            raise Error(f"the suite does not pass without a fault: {finding.detail}")
        self.patience = max(LEAST_PATIENCE, HANG_FACTOR * (time.monotonic() - start))

    def build(self) -> None:
        build_step("cmake", "--build", self.root / "build", "--target", "signcheck",
                   f"-j{self.jobs}")

    def try_fault(self, fault: Fault) -> Finding:
        try:
            path = fault.path_in(self.root)
            sound = path.read_text()
            path.write_text(fault.applied_to(sound))
            try:
                self.build()
                return self.judge()
            finally:
                path.write_text(sound)
        except Error as error:
            return Finding(Outcome.ERROR, str(error))

    def judge(self) -> Finding:
        # The full run makes every check that the blind one does, so it is needed only after that.
        return (self.run_captures(Outcome.BOARD, "--blind")
                or self.run_captures(Outcome.SIMULATION)
                or Finding(Outcome.SURVIVED))

    def run_captures(self, if_caught: Outcome, *options: str) -> Finding | None:
        report = self.root / "report.json"
        report.unlink(missing_ok=True)
        try:
            run = subprocess.run(
                [self.root / "build/bin/signcheck", "run", "--strict", "--json", report, *options],
                capture_output=True, timeout=self.patience)
        except subprocess.TimeoutExpired as hang:
            cause = f"no end in {hang.timeout:.0f} s"
            return self.unfinished(Finding(Outcome.HUNG, cause), hang.stdout, if_caught)
        if run.returncode == 0:
            return None
        if run.returncode < 0:
            cause = signal.Signals(-run.returncode).name
            return self.unfinished(Finding(Outcome.CRASHED, cause), run.stdout, if_caught)
        if run.returncode != 1:
            raise Error(run.stderr.decode(errors="replace").strip())

        results = json.loads(report.read_text())["results"]
        files = sorted({result["file"] for result in results if result["verdict"] == "failed"})
        others = f" and {len(files) - 1} more" if len(files) > 1 else ""
        return Finding(if_caught, os.path.relpath(files[0], self.root / "captures") + others)

    @staticmethod
    def unfinished(end: Finding, output: bytes | None, if_caught: Outcome) -> Finding:
        """A run that did not end has no report, but it may have printed a failure."""
        failure = re.search(rb"^FAIL .*?captures/(.+?):\d+:", output or b"", re.MULTILINE)
        return Finding(if_caught, f"{failure[1].decode()}, then {end.detail}") if failure else end
