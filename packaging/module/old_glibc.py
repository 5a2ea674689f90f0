"""Makes stand-ins for glibc's libraries that offer only what an old glibc had.

glibc keeps every version of a function that it ever had, such as pow@GLIBC_2.2.5 beside
pow@GLIBC_2.29. A linker takes the newest, and the result then refuses to load on an older system.
The stand-ins list each function in its newest version that is no later than the floor, with an
empty body. Linking against them records those versions, and the real glibc serves them at run time.
A function that came after the floor is not there, so using one fails when linking.

Usage: old_glibc.py COMPILER FLOOR FOLDER
"""

import re
import subprocess
import sys
from collections import defaultdict
from pathlib import Path
from typing import NamedTuple

Version = tuple[int, ...]


class Symbol(NamedTuple):
    version: Version
    name: str
    is_data: bool


def parse_version(text: str) -> Version:
    return tuple(int(part) for part in text.split("."))


def read_symbols(library: str) -> list[list[Symbol]]:
    """Gives the versions of each name, oldest first."""
    table = subprocess.check_output(["readelf", "--dyn-syms", "--wide", library], text=True)
    versions = defaultdict(list)
    line = re.compile(r" (I?FUNC|OBJECT) .* \d+ (\w+)@@?GLIBC_([\d.]+)$", re.MULTILINE)
    for kind, name, version in line.findall(table):
        versions[name].append(Symbol(parse_version(version), name, kind == "OBJECT"))
    return [sorted(symbols) for symbols in versions.values()]


def old_home(library: str, versions: list[Symbol], floor: Version) -> str | None:
    """Names the library that had the function at the floor, if that can be told."""
    if versions[0].version > floor:
        return None
    if library != "libc.so.6" or versions[-1].version <= floor:
        return library
    # A function that moved into libc from another library got a new version when it did.
    return "libpthread.so.0" if re.match("_*pthread_", versions[0].name) else None


def build_stand_in(compiler: str, library: Path, symbols: list[Symbol]) -> None:
    source = library.with_name(library.name + ".c")
    source.write_text("".join(
        f"char {name};\n" if is_data else f"void {name}(void) {{}}\n"
        for _, name, is_data in symbols
    ))
    names: dict[str, str] = defaultdict(str)
    for version, name, _ in symbols:
        names[".".join(map(str, version))] += f"{name}; "
    script = library.with_name(library.name + ".map")
    script.write_text("".join(f"GLIBC_{version} {{ {names[version]}}};\n" for version in names))
    subprocess.check_call([
        compiler, "-w", "-fno-builtin", "-fPIC", "-shared", "-nostdlib", source, "-o", library,
        f"-Wl,-soname,{library.name},--version-script={script}",
    ])


def main(compiler: str, floor: Version, folder: Path) -> None:
    def find(name: str) -> str:
        return subprocess.check_output([compiler, f"-print-file-name={name}"], text=True).strip()

    offered = defaultdict(list)
    for library in ("libc.so.6", "libm.so.6"):
        for versions in read_symbols(find(library)):
            if home := old_home(library, versions, floor):
                offered[home].append(max(each for each in versions if each.version <= floor))
    folder.mkdir(parents=True, exist_ok=True)
    for library, symbols in offered.items():
        build_stand_in(compiler, folder / library, symbols)

    # What the linker finds for -lm and -lc. The real loader gives thread-local storage.
    loader = re.findall(r"[^/ ]*ld-linux\S*", Path(find("libc.so")).read_text())[0]
    (folder / "libm.so").write_text(f'INPUT("{folder}/libm.so.6")\n')
    (folder / "libc.so").write_text(
        f'GROUP("{folder}/libpthread.so.0" "{folder}/libc.so.6" "{find("libc_nonshared.a")}"'
        f' AS_NEEDED("{find(loader)}"))\n'
    )


if __name__ == "__main__":
    main(sys.argv[1], parse_version(sys.argv[2]), Path(sys.argv[3]))
