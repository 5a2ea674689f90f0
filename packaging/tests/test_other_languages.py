"""The manual's recipes for the languages that have no package of ours."""

import unittest

from support import MODULE, code_blocks, run, scratch


class Recipes(unittest.TestCase):
    def check(self, language, name, *command, env=None):
        file = scratch() / name
        for block in code_blocks("docs/hosts.md", language):
            file.write_text(block.replace("/usr/local/lib/cel.so", str(MODULE)))
            self.assertEqual(run(*command, file, env=env), "TEA")

    def test_ruby(self):
        self.check("ruby", "main.rb", "/usr/bin/ruby")

    def test_go(self):
        self.check("go", "main.go", "go", "run", "-tags", "libsqlite3",
                   env={"GO111MODULE": "off", "GOPATH": "/usr/share/gocode"})

    def test_java(self):
        self.check("java", "Main.java", "java", "-cp", "/usr/share/java/xerial-sqlite-jdbc.jar")

    def test_php(self):
        self.check("php", "main.php", "php", "-d", f"sqlite3.extension_dir={MODULE.parent}")
