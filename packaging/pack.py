"""Puts a self-contained module into dist/: by itself, as a wheel, and as npm packages.

Usage: pack.py PLATFORM BUILD_FOLDER LIBRARY_SOURCES DIST
"""

import gzip
import io
import json
import re
import shutil
import subprocess
import sys
import tarfile
from pathlib import Path
from typing import NamedTuple

import notices
from project import ROOT, SUMMARY, VERSION
from wheels import write_wheel


class Platform(NamedTuple):
    module: str
    python_machine: str
    npm_limits: dict[str, list[str]]


PLATFORMS = {
    "linux-x64": Platform("cel.so", "x86_64", {"os": ["linux"], "cpu": ["x64"], "libc": ["glibc"]}),
    "linux-arm64": Platform(
        "cel.so", "aarch64", {"os": ["linux"], "cpu": ["arm64"], "libc": ["glibc"]}
    ),
    "windows-x64": Platform("cel.dll", "amd64", {"os": ["win32"], "cpu": ["x64"]}),
}


def wheel_tags(module: Path, machine: str) -> list[str]:
    """The tags come from the versions of glibc that the file asks for, so they cannot be stale."""
    if module.suffix == ".dll":
        return [f"win_{machine}"]
    needs = subprocess.check_output(["readelf", "--version-info", module], text=True)
    newest = max(int(minor) for minor in re.findall(r"GLIBC_2\.(\d+)", needs))
    if newest > 17:
        return [f"manylinux_2_{newest}_{machine}"]
    return [f"manylinux2014_{machine}", f"manylinux_2_17_{machine}"]


def write_npm_package(dist: Path, name: str, fields: dict[str, object], files: list[Path]) -> None:
    manifest: dict[str, object] = {"name": name, "version": VERSION, "description": SUMMARY}
    manifest.update(fields)
    contents = {"package.json": json.dumps(manifest, indent=2).encode() + b"\n"}
    contents.update({file.name: file.read_bytes() for file in files})
    plain = io.BytesIO()
    with tarfile.open(fileobj=plain, mode="w") as archive:
        for file_name, content in contents.items():
            entry = tarfile.TarInfo(f"package/{file_name}")
            entry.size = len(content)
            archive.addfile(entry, io.BytesIO(content))
    (dist / f"{name}-{VERSION}.tgz").write_bytes(gzip.compress(plain.getvalue(), 6, mtime=0))


def write_main_npm_package(dist: Path) -> None:
    fields: dict[str, object] = {
        "keywords": ["sqlite", "sqlite-extension", "cel"],
        "main": "./index.cjs",
        "types": "./index.d.cts",
        "exports": {
            ".": {
                "import": {"types": "./index.d.mts", "default": "./index.mjs"},
                "require": {"types": "./index.d.cts", "default": "./index.cjs"},
            },
            "./package.json": "./package.json",
        },
        "engines": {"node": ">=18"},
        "optionalDependencies": {f"sqlite-cel-{platform}": VERSION for platform in PLATFORMS},
    }
    write_npm_package(dist, "sqlite-cel", fields, sorted((ROOT / "packaging/npm").iterdir()))


def main(name: str, build: Path, sources: Path, dist: Path) -> None:
    platform = PLATFORMS[name]
    folder = dist / name
    folder.mkdir(parents=True, exist_ok=True)
    module = folder / platform.module
    module.unlink(missing_ok=True)  # A running program may have the old one mapped.
    shutil.copy(build / platform.module, module)
    text = notices.of_self_contained(name, sources)
    (folder / "NOTICES.txt").write_text(text, encoding="utf-8")

    for stale in dist.glob(f"sqlite_cel-*_{platform.python_machine}.whl"):
        stale.unlink()
    wheel = write_wheel(dist, module, wheel_tags(module, platform.python_machine), text)
    fields: dict[str, object] = {**platform.npm_limits, "preferUnplugged": True}
    write_npm_package(dist, f"sqlite-cel-{name}", fields, [module, folder / "NOTICES.txt"])
    write_main_npm_package(dist)
    print(f"Wrote {module}, {wheel.name} and the npm packages")


if __name__ == "__main__":
    main(sys.argv[1], *map(Path, sys.argv[2:]))
