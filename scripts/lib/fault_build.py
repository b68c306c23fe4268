"""Builds the trial program, and modules for it: shared objects that hold a core with faults."""

import hashlib
import os
import re
import shutil
import subprocess
import tempfile
from collections.abc import Sequence
from concurrent.futures import Executor
from pathlib import Path

from fault_catalogue import Error, Fault

COMPILER = os.environ.get("CXX", "c++")
CORE_FOLDERS = ("briteblox", "matrix", "protocol", "readerboard", "settings", "signals", "text")
# Only the firmware says which of its code ran, and not the simulation around it.
CORE_FLAGS = ["-std=c++14", "-fsanitize-coverage=trace-pc"]


def build_step(*command: str | Path) -> None:
    result = subprocess.run(command, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True)
    if result.returncode != 0:
        errors = [line for line in result.stdout.splitlines() if "error:" in line]
        raise Error(f"the build failed: {errors[0] if errors else result.stdout}")


def build_trial_program(root: Path, build: Path, jobs: int) -> Path:
    build_step("cmake", "-S", root, "-B", build, "-G", "Ninja", "-DCMAKE_BUILD_TYPE=None",
               "-DCMAKE_CXX_FLAGS=-O1", "-DCMAKE_UNITY_BUILD=ON", "-DSIGNRIG_GUI=OFF")
    build_step("cmake", "--build", build, "--target", "fault_trial", f"-j{jobs}")
    return build / "tests/fault_trial"


class Modules:
    """An object is compiled once for each set of faults that reach it. The source is not edited."""

    def __init__(self, root: Path, build: Path, scratch: Path, pool: Executor) -> None:
        self.root = root
        self.scratch = scratch
        units = sorted((root / "emulator/devices/core").glob("*.cpp"))
        units.remove(root / "emulator/devices/core/make_core.cpp")
        units += sorted((root / "tests/faults/module").glob("*.cpp"))
        # As one source, since their headers take longer than they do.
        self.units = scratch / "units.cpp"
        self.units.write_text("".join(f'#include "{path}"\n' for path in units))
        sources = [self.units, build / "generated/built_in_fonts.cpp"]
        for folder in CORE_FOLDERS:
            sources += sorted((root / "firmware-core" / folder).glob("*.cpp"))
        objects = pool.map(lambda source: self.compiled(source, []), sources)
        self.inputs = {source: made.with_suffix(".d").read_text().replace("\\ ", " ")
                       for source, made in zip(sources, objects)}

    def with_faults(self, faults: Sequence[Fault]) -> Path:
        def reaches(fault: Fault, source: Path) -> bool:
            path = re.escape(str(fault.path_in(self.root)))
            return re.search(path + r"\s", self.inputs[source]) is not None

        for fault in faults:
            if not any(reaches(fault, source) for source in self.inputs):
                raise Error(f"{fault.file} is no part of the native core")
        module = self.place_for("module", faults).with_suffix(".so")
        if not module.exists():
            objects = [self.compiled(source, [each for each in faults if reaches(each, source)])
                       for source in self.inputs]
            linker = ["-fuse-ld=gold"] if shutil.which("ld.gold") else []
            build_step(COMPILER, "-shared", *linker, "-o", module, *objects)
        return module

    def place_for(self, name: str, faults: Sequence[Fault]) -> Path:
        return self.scratch / hashlib.sha256(repr((name, list(faults))).encode()).hexdigest()

    def compiled(self, source: Path, faults: Sequence[Fault]) -> Path:
        made = self.place_for(str(source), faults).with_suffix(".o")
        if made.exists():
            return made
        with tempfile.TemporaryDirectory(dir=self.scratch) as folder:
            overlay = Path(folder)  # Searched before the checkout.
            for fault in faults:
                sound = fault.path_in(self.root)
                copy = overlay / sound.relative_to(self.root)
                copy.parent.mkdir(parents=True, exist_ok=True)
                copy.write_text(fault.applied_to((copy if copy.exists() else sound).read_text()))
                source = copy if source == sound else source
            flags = ["-std=c++20"] if source == self.units else CORE_FLAGS
            build_step(COMPILER, *flags, "-O1", "-fPIC", "-fvisibility=hidden",
                       "-I", overlay, "-I", self.root,
                       "-MMD", "-MF", made.with_suffix(".d"), "-c", source, "-o", overlay / "new.o")
            return (overlay / "new.o").replace(made)
