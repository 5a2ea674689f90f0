"""Writes the Python package as a wheel, which is a zip file with a few lists in it."""

from __future__ import annotations

import base64
import hashlib
import zipfile
from pathlib import Path

from project import ROOT, SUMMARY, VERSION

NAME = f"sqlite_cel-{VERSION}"
_SOURCE = ROOT / "packaging/python"
_ENTRY_POINTS = """\
[datasette]
cel = sqlite_cel.plugin

[sqlite_utils]
cel = sqlite_cel.plugin
"""


def metadata() -> str:
    return f"""\
Metadata-Version: 2.1
Name: sqlite-cel
Version: {VERSION}
Summary: {SUMMARY}
Classifier: Framework :: Datasette
Classifier: Topic :: Database
Classifier: Typing :: Typed
Requires-Python: >=3.8
Description-Content-Type: text/markdown

{(_SOURCE / "README.md").read_text(encoding="utf-8")}"""


def _record(name: str, content: bytes) -> str:
    digest = base64.urlsafe_b64encode(hashlib.sha256(content).digest()).decode().rstrip("=")
    return f"{name},sha256={digest},{len(content)}\n"


def write_wheel(folder: Path, module: Path, platform_tags: list[str], notices: str) -> Path:
    info = f"{NAME}.dist-info"
    sources = sorted(path for path in (_SOURCE / "sqlite_cel").iterdir() if path.is_file())
    files = {f"sqlite_cel/{path.name}": path.read_bytes() for path in [*sources, module]}
    lists = {
        "METADATA": metadata(),
        "WHEEL": "Wheel-Version: 1.0\nGenerator: sqlite-cel\nRoot-Is-Purelib: false\n"
        + "".join(f"Tag: py3-none-{tag}\n" for tag in platform_tags),
        "entry_points.txt": _ENTRY_POINTS,
        "NOTICES.txt": notices,
    }
    files.update({f"{info}/{name}": text.encode() for name, text in lists.items()})
    records = "".join(_record(name, content) for name, content in files.items())
    files[f"{info}/RECORD"] = f"{records}{info}/RECORD,,\n".encode()

    wheel = folder / f"{NAME}-py3-none-{'.'.join(platform_tags)}.whl"
    with zipfile.ZipFile(wheel, "w") as archive:
        for name, content in files.items():
            entry = zipfile.ZipInfo(name)  # Its date is fixed, so equal files give an equal wheel.
            entry.external_attr = 0o100644 << 16
            archive.writestr(entry, content, zipfile.ZIP_DEFLATED)
    return wheel
