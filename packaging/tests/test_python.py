"""The Python package."""

import unittest

from support import (PIP_INSTALL, PYTHON, ROOT, VERSION, code_blocks, install_wheel,
                     readme_in_python, run, scratch)


class Wheel(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        cls.site = install_wheel(scratch())

    def python(self, code):
        return run(PYTHON, "-c", code, env={"PYTHONPATH": self.site}, cwd="/")

    def test_the_recipes_in_the_manual(self):
        for page in ["docs/hosts.md", "packaging/python/README.md"]:
            for block in code_blocks(page, "python"):
                self.assertEqual(self.python(block), "TEA")

    def test_the_version_and_the_path(self):
        self.assertEqual(self.python("""if True:
            import importlib.metadata, sqlite3, sqlite_cel
            db = sqlite3.connect(":memory:")
            db.enable_load_extension(True)
            db.load_extension(sqlite_cel.loadable_path())
            print(importlib.metadata.version("sqlite-cel"), *db.execute("SELECT cel_version()"))
        """), f"{VERSION} ('{VERSION}',)")

    def test_permission_to_load_stays_as_it_was(self):
        self.assertEqual(self.python("""if True:
            import sqlite3, sqlite_cel
            for allowed in [False, True]:
                db = sqlite3.connect(":memory:")
                db.enable_load_extension(allowed)
                sqlite_cel.load(db)
                try:
                    db.execute("SELECT load_extension(?)", [sqlite_cel.loadable_path()])
                    print("allowed")
                except sqlite3.OperationalError as error:
                    print(error)
        """), "not authorized\nallowed")

    def test_refusals_say_what_to_do(self):
        said = self.python("""if True:
            import sqlite3, sqlite_cel
            class WithoutExtensions(sqlite3.Connection):
                load_extension = enable_load_extension = property()
            for db in [WithoutExtensions(":memory:"), "shop.db"]:
                try:
                    sqlite_cel.load(db)
                except Exception as error:
                    print(repr(error))
        """)
        self.assertRegex(said, r"NotSupportedError.*pip install apsw.*\nTypeError.*not str")

    def test_plugins_are_found_as_their_hosts_find_them(self):
        for host in ["datasette", "sqlite_utils"]:
            self.assertEqual(self.python(f"""if True:
                import pluggy, sqlite3
                class Hooks:
                    @pluggy.HookspecMarker({host!r})
                    def prepare_connection(conn): pass
                plugins = pluggy.PluginManager({host!r})
                plugins.add_hookspecs(Hooks)
                plugins.load_setuptools_entrypoints({host!r})
                db = sqlite3.connect(":memory:")
                plugins.hook.prepare_connection(conn=db)
                print(*db.execute("SELECT cel_eval('1 + 1')").fetchone())
            """), "2")

    def test_types(self):
        self.assertIn("Success", run(PYTHON, "-m", "mypy", "--strict", "-c", """if True:
            import sqlite3, sqlite_cel
            sqlite_cel.load(sqlite3.connect(":memory:"))
            path: str = sqlite_cel.loadable_path()
            sqlite_cel.load(path)  # type: ignore[arg-type]
        """, env={"PYTHONPATH": self.site}, cwd=scratch()))


class FromSource(unittest.TestCase):
    def test_pip_builds_a_repository_with_no_index(self):
        # The source archive, made into a repository, shows that both have all that a build needs.
        folder = scratch()
        archive = run(PYTHON, "-B", "-c", f"import backend; print(backend.build_sdist('{folder}'))",
                      cwd=ROOT / "packaging")
        run("tar", "-xzf", archive, cwd=folder)
        source = folder / archive.removesuffix(".tar.gz")
        for step in [["init"], ["add", "."], ["commit", "-m", "All"]]:
            run("git", "-c", "user.name=Test", "-c", "user.email=test@example.invalid", *step,
                cwd=source)
        # Not optimising takes half of the time.
        run(*PIP_INSTALL, "--target", folder / "site", f"git+file://{source}",
            env={"CMAKE_BUILD_TYPE": "None"})
        program, rows = readme_in_python()
        self.assertEqual(run(PYTHON, "-c", program, env={"PYTHONPATH": folder / "site"}), rows)
        self.assertIn("Daniel Lemire", next(folder.glob("site/*/NOTICES.txt")).read_text())
