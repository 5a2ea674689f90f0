"""The npm packages."""

import shutil
import unittest
from pathlib import Path

from support import BUILD, ROOT, code_blocks, install_npm, node_22, readme_in_node, run, scratch

QUERY = """console.log(db.prepare(`SELECT cel_eval('"tea".matches("^t.a$")') AS a`).get().a);"""


def npm_packages(*names):
    return Path(run(ROOT / "tools/install-npm-packages.sh", *names)) / "node_modules"


def build_re2():
    """Its own installer downloads a binary. Later versions take several times as long to build."""
    package = npm_packages("re2@1.18.3") / "re2"
    if not (package / "build/Release/re2.node").exists():
        headers = Path(shutil.which("node")).resolve().parents[1]
        run("npm", "run", "rebuild", cwd=package, env={
            "npm_config_nodedir": headers, "CXXFLAGS": "-O0", "JOBS": "max"})
    return package


class Node(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        cls.project = install_npm(scratch(), "linux-x64")
        run(ROOT / "examples/node/run.sh")  # Builds better-sqlite3.
        tools = npm_packages("libsql@0.5.29", "typescript@5.9.3")
        for package in [BUILD / "node-example/node_modules/better-sqlite3", build_re2(),
                        tools / "libsql", tools / "typescript"]:
            (cls.project / "node_modules" / package.name).symlink_to(package)

    def node(self, code, node="node", kind="commonjs", project=None):
        return run(node, f"--input-type={kind}", "-e", code, cwd=project or self.project)

    def test_the_recipes_in_the_manual(self):
        for page in ["docs/hosts.md", "packaging/npm/README.md"]:
            for block in code_blocks(page, "js"):
                node = node_22() if "node:sqlite" in block else "node"
                self.assertEqual(self.node(block, node, "module"), "TEA")

    def test_re2_in_either_order(self):
        load = """const db = new (require("better-sqlite3"))(":memory:");
                  require("sqlite-cel").load(db);"""
        re2 = """console.log(+new (require("re2"))("^t(e+)a$").test("tea"));"""
        for steps in [load + QUERY + re2 + QUERY, re2 + load + QUERY + re2]:
            self.assertEqual(self.node(steps), "1\n1\n1")

    def test_libsql_and_the_default_import(self):
        self.assertEqual(self.node("""
            import Database from "libsql";
            import sqliteCel from "sqlite-cel";
            const db = new Database(":memory:");
            sqliteCel.load(db);""" + QUERY, kind="module"), "1")

    def test_a_second_sqlite_takes_a_copy_of_the_file(self):
        self.assertRegex(self.node("""
            const cel = require("sqlite-cel");
            cel.load(new (require("better-sqlite3"))(":memory:"));
            const db = new (require("libsql"))(":memory:");
            try { cel.load(db); } catch (error) { console.log(error.message); }
            require("node:fs").copyFileSync(cel.getLoadablePath(), "copy.so");
            db.loadExtension("./copy.so");""" + QUERY), "load a copy of the file\n1$")

    def test_refusals_say_what_to_do(self):
        def refusal(code, **options):
            return self.node("const cel = require('sqlite-cel');"
                             f"try {{ {code} }} catch (e) {{ console.log(e.message); }}", **options)

        self.assertIn("allowExtension: true", refusal(
            "cel.load(new (require('node:sqlite').DatabaseSync)(':memory:'))", node=node_22()))
        self.assertIn("needs an open database", refusal("cel.load('shop.db')"))
        self.assertIn("no build for linux-mips", refusal(
            "Object.defineProperty(process, 'arch', { value: 'mips' }); cel.getLoadablePath()"))
        self.assertIn("needs the package sqlite-cel-linux-x64",
                      refusal("cel.getLoadablePath()", project=install_npm(scratch())))

    def test_types_for_import_and_require(self):
        for name in ["use.mts", "use.cts"]:
            (self.project / name).write_text("""
                import { type Database, getLoadablePath, load } from "sqlite-cel";
                const db: Database = { loadExtension(path: string) {} };
                load(db);
                // @ts-expect-error
                load(getLoadablePath());""")
        run("node", "node_modules/typescript/bin/tsc", "--noEmit", "--strict", "--lib", "es2022",
            "--module", "nodenext", "use.mts", "use.cts", cwd=self.project)


class OtherPlatforms(unittest.TestCase):
    def check(self, platform, *node, env=None):
        project = install_npm(scratch(), platform, options=["--force"])
        program, rows = readme_in_node()
        (project / "main.cjs").write_text(program)
        self.assertEqual(run(*node, "main.cjs", cwd=project, env=env), rows)

    def test_arm64(self):
        self.check("linux-arm64", "qemu-aarch64", "-L", "/usr/aarch64-linux-gnu",
                   node_22("linux-arm64"), "--jitless")

    def test_windows(self):
        # Node.js cannot write to a pipe under Wine.
        script = f"""cd "{ROOT}"; . packaging/common.sh; start_wine; cd "$OLDPWD"
            wine "$0" "$1" > out 2> err < /dev/null || {{ cat err; exit 1; }}
            cat out"""
        self.check("windows-x64", "sh", "-c", script, node_22("win-x64"),
                   env={"NODE_SKIP_PLATFORM_CHECK": "1"})
