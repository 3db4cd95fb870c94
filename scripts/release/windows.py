"""Builds the program and the engine for Windows, on Linux.

Rust's standard library for the MSVC target comes from conda-forge. MinGW's import libraries and
start-up code stand in for Microsoft's, so that no part of Visual Studio is needed.
Run by itself, this passes its arguments to Cargo, set up for Windows.
"""

import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import libraries
from common import ROOT, WORK, System, conda_packages, emptied, output_of

BUILT = ROOT / "target" / System.WINDOWS.target / "release"
MINGW = "x86_64-w64-mingw32"
FROM_MINGW = [
    *("advapi32", "crypt32", "dbghelp", "kernel32", "ntdll", "secur32", "userenv", "ws2_32"),
    *("gcc", "mingw32", "mingwex", "ucrt"),
]
# MinGW has its own versions of these, which take three times as long as those of Windows.
MATHEMATICS = [
    *("acos", "asin", "atan", "atan2", "cos", "sin", "tan", "tanh"),
    *("exp", "expm1", "log", "log10", "log1p", "log2", "pow"),
]
# Three symbols that Microsoft's C library would define.
GLUE = """
.globl __chkstk, _fltused, "??_7type_info@@6B@"
__chkstk: jmp ___chkstk_ms
.data
_fltused: .long 0
"??_7type_info@@6B@": .quad 0
"""
LINKER_ARGUMENTS = (
    "-lldmingw /stack:8388608 /alternatename:__image_base__=__ImageBase"
    " glue.o math.lib mingw32.lib ucrt.lib mingwex.lib gcc.lib"
)


def mingw_file(name: str) -> str:
    return output_of(f"{MINGW}-gcc", f"-print-file-name={name}").strip()


def write_import_library(path: Path, dll: str, functions: list[str]) -> None:
    definition = path.with_suffix(".def")
    definition.write_text("\n".join(["EXPORTS", *functions, ""]))
    command = [f"{MINGW}-dlltool", "-D", dll, "-d", definition.name, "-l", path.name]
    subprocess.run(command, cwd=path.parent, check=True)


def c_functions(dll: Path) -> list[str]:
    names = output_of(f"{MINGW}-objdump", "-p", dll).partition("[Ordinal/Name Pointer] Table")[2]
    return re.findall(r"^\t\[ *\d+\].* (\w+)$", names.partition("\n\n")[0], flags=re.MULTILINE)


def files_to_link() -> Path:
    gdal = libraries.gdal_in(libraries.unpacked(System.WINDOWS))
    folder = WORK / f"link-{gdal.name}"
    made = folder / "gdal.lib"
    if made.exists() and made.stat().st_mtime > Path(__file__).stat().st_mtime:
        return folder
    emptied(folder)
    for name in FROM_MINGW:
        shutil.copy(mingw_file(f"lib{name}.a"), folder / f"{name}.lib")
    for start_up in ("crt2.o", "dllcrt2.o"):
        shutil.copy(mingw_file(start_up), folder)
    # The linker is told to open these, and needs nothing from them.
    for name in ("msvcrt", "legacy_stdio_definitions"):
        (folder / f"{name}.lib").write_text("!<arch>\n")
    subprocess.run([f"{MINGW}-as", "-o", folder / "glue.o"], input=GLUE, text=True, check=True)
    both_precisions = [name + ending for name in MATHEMATICS for ending in ("", "f")]
    write_import_library(folder / "math.lib", "api-ms-win-crt-math-l1-1-0.dll", both_precisions)
    write_import_library(folder / "gdal.lib", gdal.name, c_functions(gdal))
    return folder


def cargo(command: str, *options: str) -> None:
    system, links = System.WINDOWS, files_to_link()
    compiler = output_of("rustc", "--version").split()[1]
    standard = conda_packages("linux-64", f"rust-std-{system.target}={compiler}", "--no-deps")
    flags = [
        f"--sysroot={standard}",
        f"-L{links}",
        "-Clinker=rust-lld",
        f"-Clink-args={LINKER_ARGUMENTS}",
    ]
    environment = {
        "CARGO_ENCODED_RUSTFLAGS": "\x1f".join(flags),
        "GDAL_LIB_DIR": str(links),
        "GDAL_VERSION": libraries.GDAL_VERSION,
    }
    arguments = ["cargo", command, "--locked", f"--target={system.target}", *options]
    subprocess.run(arguments, cwd=ROOT, env=os.environ | environment, check=True)


def program() -> Path:
    cargo("rustc", "--release", "--package=skewmap", "--bin=skewmap", "--", "-Clink-arg=crt2.o")
    return BUILT / System.WINDOWS.program


def engine() -> Path:
    start_up = "-Clink-args=dllcrt2.o /entry:DllMainCRTStartup"
    cargo("rustc", "--release", "--package=skewmap-python", "--lib", "--", start_up)
    return BUILT / "skewmap_python.dll"


if __name__ == "__main__":
    cargo(*sys.argv[1:])
