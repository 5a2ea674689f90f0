"""The build backend (PEP 517) behind `pip install` of a checkout.

It builds as plain `make` does, with the system's libraries, so its wheel is for that system only.
"""

from __future__ import annotations

import io
import os
import platform
import re
import subprocess
import sys
import sysconfig
import tarfile
import tempfile
from pathlib import Path

import notices
import wheels
from project import ROOT

_NEEDS = """\
sqlite-cel could not be built. Building it from source needs CMake, a C++20 compiler and a few
libraries. On Debian or Ubuntu, `make needs-build` in a checkout installs them, and docs/install.md
covers other systems. The wheels that `make dist` makes need none of these."""

_SOURCES = ["CMakeLists.txt", "Makefile", "README.md", "pyproject.toml", "cmake", "docs", "engine",
            "examples", "ext", "packaging", "tools"]


def _platform_tag() -> str:
    if sys.platform == "darwin":  # Python itself may be built for more than this machine.
        return f"macosx_{platform.mac_ver()[0].split('.')[0]}_0_{platform.machine()}"
    return re.sub(r"[-.]", "_", sysconfig.get_platform())


def _build_module(folder: Path) -> Path:
    jobs = os.environ.get("CMAKE_BUILD_PARALLEL_LEVEL") or str(os.cpu_count() or 1)
    try:
        subprocess.check_call(["cmake", "-S", ROOT, "-B", folder])
        subprocess.check_call(["cmake", "--build", folder, "--parallel", jobs, "--target", "cel"])
    except (FileNotFoundError, subprocess.CalledProcessError) as error:
        sys.exit(f"{error}\n{_NEEDS}")
    return next(folder.glob("cel.*"))


def build_wheel(
    wheel_directory: str, config_settings: object = None, metadata_directory: object = None
) -> str:
    with tempfile.TemporaryDirectory() as scratch:
        module = _build_module(Path(scratch))
        settings = Path(scratch, "CMakeCache.txt").read_text(encoding="utf-8")
        headers = Path(re.findall(r"fast_float_INCLUDE_DIR:PATH=(.*)", settings)[0])
        return wheels.write_wheel(
            Path(wheel_directory), module, [_platform_tag()], notices.of_ordinary_build(headers)
        ).name


def build_sdist(sdist_directory: str, config_settings: object = None) -> str:
    def is_source(entry: tarfile.TarInfo) -> tarfile.TarInfo | None:
        return None if entry.name.endswith("__pycache__") else entry

    path = Path(sdist_directory, f"{wheels.NAME}.tar.gz")
    with tarfile.open(path, "w:gz") as archive:
        for name in _SOURCES:
            archive.add(ROOT / name, f"{wheels.NAME}/{name}", filter=is_source)
        metadata = wheels.metadata().encode()
        entry = tarfile.TarInfo(f"{wheels.NAME}/PKG-INFO")
        entry.size = len(metadata)
        archive.addfile(entry, io.BytesIO(metadata))
    return path.name
