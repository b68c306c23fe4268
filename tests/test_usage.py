"""Both programs explain themselves, and put a slip of the finger right."""

import re

import pytest

from installing import cached
from rig import run, signcheck

SUBCOMMANDS = re.findall(r"^  (\w+)", signcheck("--help").stdout.split("Subcommands:")[1]
                         .split("Examples:")[0], re.MULTILINE)
COMMANDS = ["signemu", "signcheck", *(f"signcheck {name}" for name in SUBCOMMANDS)]


def test_the_subcommands_are_listed():
    assert {"run", "compare", "lint", "rules", "ports", "probe", "paths"} <= set(SUBCOMMANDS)


@pytest.mark.parametrize("command", COMMANDS)
def test_help_has_examples(command):
    result = run(*command.split(), "--help")
    assert (result.returncode, result.stderr) == (0, "")
    assert command in result.stdout.partition("\nExamples:\n")[2]


@pytest.mark.parametrize("command", COMMANDS)
def test_version(command):
    result = run(*command.split(), "--version")
    assert result.returncode == 0
    assert result.stdout == f"{command.split()[0]} {cached('CMAKE_PROJECT_VERSION')}\n"


@pytest.mark.parametrize("line, meant", [
    *((f"{command} --hlep", "--help") for command in COMMANDS),
    ("signemu --headles", "--headless"),
    ("signemu --devcie=busylight", "--device"),
    ("signemu --headless --device busylite", "busylight"),
    ("signemu --headless --protocol darft3", "draft3"),
    ("signemu --headless --hazards=rest", "reset"),
    ("signcheck rnu", "run"),
    ("signcheck comprae a b", "compare"),
    ("signcheck run --junti x.xml", "--junit"),
    ("signcheck run --device readerboard-rbg", "readerboard-rgb"),
    ("signcheck run --protocol fw-2", "fw2"),
    ("signcheck compare native native --device britebox", "briteblox"),
    ("signcheck compare native native:darft3", "draft3"),
    ("signcheck lint /dev/null --device busylite", "busylight"),
    ("signcheck lint /dev/null --protocol darft3", "draft3"),
    ("signcheck watch --device busylite -- true", "busylight"),
    ("signcheck watch --protocol darft3 -- true", "draft3"),
    ("signcheck paths exmaples", "examples"),
])
def test_a_mistyped_name_gets_a_suggestion(line, meant, tmp_path):
    result = run(*line.split(), cwd=tmp_path)
    assert result.returncode == 2
    assert f"did you mean '{meant}'?" in result.stderr
