"""What every package says of the project."""

import re
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent

_BUILD_FILE = (ROOT / "CMakeLists.txt").read_text(encoding="utf-8")
VERSION: str = re.findall(r"project\(sqlite-cel VERSION (\S+)", _BUILD_FILE)[0]
SUMMARY: str = re.findall(r'DESCRIPTION "(.*)"', _BUILD_FILE)[0]
