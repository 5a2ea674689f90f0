"""Writes a C file that holds ICU's data, trimmed to what the module reads, and tzdata.

Usage: embed_data.py ICU_DATA_FILE OUTPUT
"""

import re
import subprocess
import sys
from pathlib import Path

ZONES = Path("/usr/share/zoneinfo")

# All of collation, and all of segmentation but for lines, since any locale can be asked for. Then
# normalisation, character properties, and the tables through which a locale's tag is read.
# packaging/tests/test_module.py holds the result to ICU's full data.
NEEDED = re.compile(
    r"coll/.*|brkitr/(?!line).*|nfkc\.nrm|uemoji\.icu|ulayout\.icu"
    r"|(keyTypeData|timezoneTypes|metadata|likelySubtags|icuver|icustd)\.res"
)


def trim_icu(full: Path, trimmed: Path) -> None:
    items = subprocess.check_output(["icupkg", "--list", full], text=True).split()
    unneeded = trimmed.with_suffix(".txt")
    unneeded.write_text("".join(f"{item}\n" for item in items if not NEEDED.fullmatch(item)))
    subprocess.check_call(["icupkg", "--ignore-deps", "--remove", unneeded, full, trimmed])


def pack_zones(packed: Path) -> list[str]:
    """Joins the zones' files, each distinct one once, and gives the rows of an index to them."""
    starts: dict[bytes, int] = {}
    size = 0
    rows = []
    for path in sorted(ZONES.glob("[A-Z]*")) + sorted(ZONES.glob("[A-Z]*/**/*")):
        content = path.read_bytes() if path.is_file() else b""
        if not content.startswith(b"TZif"):
            continue
        if content not in starts:
            starts[content] = size
            size += len(content)
        name = path.relative_to(ZONES)
        rows.append(f'{{"{name}", kCelZoneFiles + {starts[content]}, {len(content)}}},')
    if not rows:
        sys.exit(f"{ZONES} has no zones; install tzdata")
    packed.write_bytes(b"".join(starts))
    return rows


def embed(symbol: str, file: Path) -> str:
    lines = [".balign 16", f".globl {symbol}", f"{symbol}:", f'.incbin \\"{file}\\"', ".text"]
    return "__asm__(READ_ONLY" + "".join(f' "\\n{line}"' for line in lines) + ");"


def main(full_icu: Path, output: Path) -> None:
    icu = output.with_name(full_icu.name)
    zones = output.with_name("zones.bin")
    trim_icu(full_icu, icu)
    rows = "\n".join(pack_zones(zones))
    output.write_text(f"""#include <stddef.h>
#ifdef _WIN32
#define READ_ONLY ".section .rdata,\\"dr\\""
#else
#define READ_ONLY ".section .rodata"
#endif
{embed(icu.stem.removesuffix("l") + "_dat", icu)}
{embed("kCelZoneFiles", zones)}
extern const char kCelZoneFiles[];
const struct CelZone {{ const char* name; const char* file; size_t size; }} kCelZones[] = {{
{rows}
}};
const size_t kCelZoneCount = sizeof kCelZones / sizeof kCelZones[0];
""")


if __name__ == "__main__":
    main(Path(sys.argv[1]), Path(sys.argv[2]))
