"""Gathers the notices of the libraries within a module, from the files that it was built from."""

import re
from pathlib import Path

_DOCS = Path("/usr/share/doc")
_LICENCES = Path("/usr/share/common-licenses")
_FAST_FLOAT = _DOCS / "libfast-float-dev/copyright"


def of_self_contained(platform: str, sources: Path) -> str:
    notices = {
        title: [sources / folder / "LICENSE", sources / folder / "debian/copyright"]
        for title, folder in [
            ("RE2", "re2"),
            ("ICU", "icu"),
            ("Protocol Buffers", "protobuf"),
            ("simdjson", "simdjson"),
            ("cctz, from Abseil", "abseil"),
        ]
    }
    notices["fast_float"] = [_FAST_FLOAT]
    notices["The Unicode Character Database"] = [_DOCS / "unicode-data/copyright"]
    notices["The time zone database"] = [_DOCS / "tzdata/copyright"]
    notices["GCC's runtime libraries, libstdc++ and libgcc"] = [_DOCS / "gcc-12-base/copyright"]
    if platform.startswith("windows"):
        notices["mingw-w64 and winpthreads"] = [_DOCS / "mingw-w64-common/copyright"]
    return _join(notices)


def of_ordinary_build(fast_float_headers: Path) -> str:
    """That links the system's libraries, and holds only fast_float, which is all headers."""
    prefix = (fast_float_headers / "fast_float").resolve().parent.parent
    places = [prefix / "LICENSE-MIT", prefix / "share/licenses/fast_float/LICENSE-MIT", _FAST_FLOAT]
    found = [place for place in places if place.is_file()]
    if not found:
        return "This module holds fast_float, whose notice the system that built it did not have.\n"
    return _join({"fast_float": found[:1]})


def _join(notices: dict[str, list[Path]]) -> str:
    def section(title: str, files: list[Path]) -> str:
        texts = (file.read_text(encoding="utf-8", errors="replace") for file in files)
        return f"\n\n{'=' * 80}\n{title}\n{'=' * 80}\n\n" + "\n".join(texts)

    text = "sqlite-cel's module holds the following works of others."
    text += "".join(section(title, files) for title, files in notices.items())
    # Debian's files point to the common licences, which the reader's system may not have.
    for name in sorted(set(re.findall(rf"{_LICENCES}/([\w.-]*\w)", text))):
        if (_LICENCES / name).is_file():
            text += section(str(_LICENCES / name), [_LICENCES / name])
    return text
