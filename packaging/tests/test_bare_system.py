"""The packages on a minimal Debian, which has no checkout, none of our libraries and no tzdata."""

import shutil
import unittest

from support import (CACHE, install_npm, install_wheel, node_22, readme_in_node, readme_in_python,
                     run)


def bare_debian():
    root = CACHE / "bare-debian"
    if not root.exists():
        unfinished = CACHE / "bare-debian-unfinished"
        shutil.rmtree(unfinished, ignore_errors=True)
        run("/usr/sbin/debootstrap", "--variant=minbase", "--include=python3", "bookworm",
            unfinished)
        shutil.rmtree(unfinished / "usr/share/zoneinfo", ignore_errors=True)
        unfinished.rename(root)
    return root


class BareSystem(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        cls.root = bare_debian()
        cls.app = cls.root / "app"
        shutil.rmtree(cls.app, ignore_errors=True)
        cls.app.mkdir()

    def inside(self, *command):
        return run("/usr/sbin/chroot", self.root, "env", "-i", "-C", "/app", *command)

    def test_it_is_bare(self):
        for name in ["libre2", "libicu", "libprotobuf", "libsimdjson", "libcctz", "libabsl"]:
            self.assertEqual(list((self.root / "usr/lib").rglob(f"{name}*")), [])
        self.assertFalse((self.root / "usr/share/zoneinfo").exists())

    def test_the_wheel(self):
        install_wheel(self.app)
        program, rows = readme_in_python()
        program += """
        print(*db.execute("SELECT cel_eval(?)", ["timestamp(0).getHours('Asia/Tokyo')"]).fetchone())
        """
        self.assertEqual(self.inside("/usr/bin/python3", "-c", program), f"{rows}\n9")

    def test_the_npm_packages(self):
        install_npm(self.app, "linux-x64")
        shutil.copy(node_22(), self.app)
        program, rows = readme_in_node()
        self.assertEqual(self.inside("./node", "-e", program), rows)
