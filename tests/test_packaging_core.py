"""A project of someone else's can use the firmware core, installed or fetched."""

import shutil

import pytest

from installing import BUILD, install_and_move, must
from rig import IDLE, ROOT

EXAMPLE = ROOT / "examples/firmware-core"


def build(source, folder, *options):
    must("cmake", "-S", source, "-B", folder, "-G", "Ninja", *options)
    must("cmake", "--build", folder, "-j2")


def check_tiny_sign(folder):
    replies = must(folder / "tiny_sign", input="?\x04S3\x04?\x04").splitlines(keepends=True)
    assert replies[0] == IDLE.decode()
    assert replies[1].startswith("L___R____$")  # L3 is lit, and its letter is R.


@pytest.fixture(scope="module")
def repository(tmp_path_factory):
    """The files as they are now, since a checkout may have changes and an archive has no git."""
    folder = tmp_path_factory.mktemp("repository")
    shutil.copy(ROOT / "CMakeLists.txt", folder)
    for name in ["cmake", "firmware-core", "support"]:
        shutil.copytree(ROOT / name, folder / name)
    git = ["git", "-c", "user.name=test", "-c", "user.email=test@example.invalid"]
    alone = {"cwd": folder, "env": {"GIT_CONFIG_NOSYSTEM": "1"}}
    must(*git, "init", "--initial-branch", "main", **alone)
    must(*git, "add", ".", **alone)
    must(*git, "commit", "--message", "Add the files", **alone)
    return folder


def test_find_package(tmp_path):
    prefix = install_and_move(tmp_path)
    build(prefix / "share/signrig/examples/firmware-core", tmp_path / "build",
          f"-DCMAKE_PREFIX_PATH={prefix}")
    assert f"SignRig_DIR:PATH={prefix}" in (tmp_path / "build/CMakeCache.txt").read_text()
    check_tiny_sign(tmp_path / "build")

    headers = prefix / "include/signrig"
    every_header = "".join(f'#include "{path}"\n' for path in headers.rglob("*.h"))
    must("c++", "-std=c++14", "-fsyntax-only", "-I", headers, "-xc++", "-", input=every_header)


def test_fetch_content_compiles_only_the_core(repository, tmp_path):
    build(EXAMPLE, tmp_path, f"-DSIGNRIG_GIT={repository.as_uri()}")
    check_tiny_sign(tmp_path)
    assert {folder.name for folder in tmp_path.glob("_deps/signrig-build/**/*.dir")} == \
        {"signrig_firmware.dir"}


def test_as_a_subproject_it_leaves_the_parent_alone_and_cross_compiles(repository, tmp_path):
    (tmp_path / "main.cpp").write_text("""
        #include "firmware-core/readerboard/sign.h"
        #if __has_include("support/error.h")
        #error More than the core is on the include path.
        #endif
    """)
    (tmp_path / "CMakeLists.txt").write_text("""
        cmake_minimum_required(VERSION 3.22)
        project(Parent LANGUAGES CXX)
        get_directory_property(before CACHE_VARIABLES)
        add_subdirectory(${SIGNRIG} signrig)
        get_directory_property(after CACHE_VARIABLES)
        foreach(property BUILDSYSTEM_TARGETS SUBDIRECTORIES TESTS)
          get_directory_property(added DIRECTORY ${SIGNRIG} ${property})
          list(APPEND after ${added})
        endforeach()
        list(REMOVE_ITEM after ${before})
        file(WRITE ${CMAKE_BINARY_DIR}/added "${after}")
        add_library(parent STATIC main.cpp)
        target_link_libraries(parent PRIVATE SignRig::firmware)
    """)
    build(tmp_path, tmp_path / "build", f"-DSIGNRIG={repository}", "-DCMAKE_SYSTEM_NAME=Generic",
          "-DCMAKE_CXX_COMPILER=avr-g++", "-DCMAKE_CXX_FLAGS=-mmcu=atmega2560")
    assert (tmp_path / "build/added").read_text() == "signrig_firmware"
    must("cmake", "--install", tmp_path / "build", "--prefix", tmp_path / "prefix")
    assert not (tmp_path / "prefix").exists()


def test_the_kept_font_tables_are_those_of_the_fonts():
    kept = ROOT / "firmware-core/fonts/generated/built_in_fonts.cpp"
    is_current = kept.read_text() == (BUILD / "generated/built_in_fonts.cpp").read_text()
    assert is_current, "build the target update_fonts"
