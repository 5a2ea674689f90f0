"""The self-contained modules: what they need, what they export, and the data within them."""

import json
import re
import shutil
import tarfile
import unittest
import zipfile
import zoneinfo

from support import BUILD, DIST, MODULE, PYTHON, ROOT, VERSION, run, scratch

ENTRY_POINTS = {"sqlite3_cel_init", "sqlite3_extension_init"}

# A process of its own, so that the two builds share nothing.
EVALUATE = """if True:
    import json, sqlite3, sys
    db = sqlite3.connect(":memory:")
    db.enable_load_extension(True)
    db.load_extension(sys.argv[1])
    expression, shared, cases = json.load(sys.stdin)
    for case in cases:
        try:
            document = json.dumps({**shared, "x": case})
            print(case, *db.execute("SELECT cel_json(?, ?)", [expression, document]).fetchone())
        except sqlite3.Error as error:
            print(case, "refused", repr(str(error)))
"""

TEXTS = """a A ä Å æ ch cz ll ñ ö ø þ ß ı İ ij dž aa z a10 a9 EU:n ё ї ґ ά ς և ა א ة ی क़ ক্ষ ஔ ཀྵ
    啊 一 亜 中 重庆 あ ア 가 ㄱ ẳ ﬁ 😀 👨‍👩‍👧 ฉันชอบกินข้าว ຂ້ອຍມັກກິນເຂົ້າ ខ្ញុំចូលចិត្តញ៉ាំបាយ
    ကျွန်တော်ထမင်းစားတယ် 我们喜欢学习中文 今日は天気がいいです ｶﾀｶﾅです""".split()


class Files(unittest.TestCase):
    def test_linux_needs_only_glibc_of_the_wheels_tag(self):
        for platform, machine in [("linux-x64", "x86_64"), ("linux-arm64", "aarch64")]:
            with self.subTest(platform):
                facts = run("readelf", "--dynamic", "--dyn-syms", "-W", DIST / platform / "cel.so")
                for name in re.findall(r"NEEDED.*\[(.*)\]", facts):
                    self.assertRegex(name, r"^(libc|libm|libpthread|ld-linux[\w-]*)\.so")
                self.assertNotRegex(facts, "RUNPATH|RPATH|GLIBC_PRIVATE")
                self.assertEqual(set(re.findall(r"(?:GLOBAL|WEAK|UNIQUE) +\w+ +\d+ (\w+)", facts)),
                                 ENTRY_POINTS)
                self.assertLessEqual(max(map(int, re.findall(r"GLIBC_2\.(\d+)", facts))), 17)
                self.assertEqual(len(list(DIST.glob(f"*.manylinux_2_17_{machine}.whl"))), 1)

    def test_windows_needs_only_the_system(self):
        facts = run("x86_64-w64-mingw32-objdump", "-p", DIST / "windows-x64/cel.dll")
        needed = set(re.findall(r"DLL Name: (\S+)", facts.replace("KERNEL", "kernel")))
        self.assertEqual(needed - {"ADVAPI32.dll"}, {"kernel32.dll", "msvcrt.dll"})
        names = facts.split("[Ordinal/Name Pointer] Table")[1].split("\n\n")[0]
        self.assertEqual(set(re.findall(r"\] (\w+)", names)), ENTRY_POINTS)

    def test_each_package_holds_its_module_and_the_notices(self):
        for platform, machine in [
            ("linux-x64", "x86_64"), ("linux-arm64", "aarch64"), ("windows-x64", "amd64")
        ]:
            module = next((DIST / platform).glob("cel.*"))
            notices = (DIST / platform / "NOTICES.txt").read_bytes()
            for holder in [b"The RE2 Authors", b"Unicode, Inc", b"Google Inc", b"simdjson authors",
                           b"Abseil", b"Daniel Lemire", b"GCC RUNTIME LIBRARY EXCEPTION"]:
                self.assertIn(holder, notices)
            self.assertEqual(b"winpthreads" in notices, platform == "windows-x64")
            with zipfile.ZipFile(next(DIST.glob(f"sqlite_cel-{VERSION}-*_{machine}.whl"))) as wheel:
                self.assertTrue(wheel.read(f"sqlite_cel/{module.name}") == module.read_bytes())
                held = wheel.read(f"sqlite_cel-{VERSION}.dist-info/NOTICES.txt")
                self.assertTrue(held == notices)
            with tarfile.open(DIST / f"sqlite-cel-{platform}-{VERSION}.tgz") as package:
                for file in [module, DIST / platform / "NOTICES.txt"]:
                    held = package.extractfile(f"package/{file.name}").read()
                    self.assertTrue(held == file.read_bytes())


class Data(unittest.TestCase):
    """Holds the module to the ordinary build, which has ICU's full data and the system's tzdata."""

    def compare(self, expression, shared, cases, env=None):
        request = json.dumps([expression, shared, cases])
        full = run(PYTHON, "-c", EVALUATE, BUILD / "cel.so", input=request).splitlines()
        ours = run(PYTHON, "-c", EVALUATE, MODULE, input=request, env=env).splitlines()
        self.assertEqual(len(ours), len(cases))
        for expected, got in zip(full, ours):
            self.assertEqual(got, expected)
        self.assertLess(sum(" refused " in line for line in ours), len(cases) / 4)

    def test_every_locale(self):
        items = run("sh", "-c", """. packaging/common.sh
            icupkg --list "$libraries"/sources/icu/source/data/in/icudt*l.dat""", cwd=ROOT)
        names = re.findall(r"^(?:coll/|brkitr/)?([a-z]{2,3}(?:_[A-Z0-9]\w*)?)\.res$", items, re.M)
        options = """co-big5han co-compat co-dict co-emoji co-eor co-gb2312 co-phonebk co-phonetic
            co-pinyin co-search co-searchjl co-stroke co-trad co-unihan co-zhuyin kn kf-upper
            ka-shifted ks-level1 kr-grek-hani va-posix tz-frpar lb-strict ss-standard""".split()
        languages = "en de es ja ko zh si".split()
        tags = sorted(set(names)) + [f"{each}-u-{one}" for each in languages for one in options]
        self.assertGreater(len(tags), 900)
        self.compare(
            """[texts.map(t, [t.upper(x), t.lower(x), t.title(x), t.words(x)]),
                texts.map(a, texts.filter(b, unicode.compare(a, b, x) > 0).size())]""",
            {"texts": TEXTS}, tags)

    def test_every_character(self):
        blocks = [
            "".join(map(chr, range(start, start + 0x400)))
            for start in [*range(0x80, 0xD400, 0x400), *range(0xF900, 0x20000, 0x400)]
        ]
        self.compare(
            """[["NFC", "NFD", "NFKC", "NFKD"].map(form, blocks[x].normalize(form)),
                blocks[x].unaccent(), blocks[x].casefold(), blocks[x].title(),
                blocks[x].graphemes(), blocks[x].words(),
                regex.extractAll(blocks[x], r"[\\pL\\p{Greek}]+|(?i:ǆ|ſ)")
               ].map(each, base64.encode(bytes(json.encode(each))))""",
            {"blocks": blocks}, list(range(len(blocks))))

    def test_every_time_zone_without_the_systems(self):
        self.compare(
            "times.map(t, timestamp(t).getHours(x) * 100 + timestamp(t).getMinutes(x))",
            {"times": list(range(-3_000_000_000, 6_000_000_000, 40_000_000))},
            sorted(zoneinfo.available_timezones()), env={"TZDIR": "/nonexistent"})

    def test_the_systems_zone_comes_first(self):
        folder = scratch()
        (folder / "Europe").mkdir()
        shutil.copy("/usr/share/zoneinfo/Asia/Tokyo", folder / "Europe/Paris")
        request = json.dumps(["timestamp(0).getHours(x)", {}, ["Europe/Paris", "Europe/Rome"]])
        self.assertEqual(run(PYTHON, "-c", EVALUATE, MODULE, input=request, env={"TZDIR": folder}),
                         "Europe/Paris 9\nEurope/Rome 1")
