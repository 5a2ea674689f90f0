"""Filters on tables that other programs wrote must give the rows that those programs find.

Usage: other_programs_test.py MODULE. Needs Django, SQLAlchemy and the sqlite3 shell.
"""
import contextlib
import csv
import datetime
import decimal
import os
import pathlib
import random
import shutil
import sqlite3
import subprocess
import sys
import tempfile
import unittest

SKIPPED = 77
try:
    import django
    import django.conf
    import sqlalchemy
except ImportError as missing:
    print(f"skipped: {missing}")
    sys.exit(SKIPPED)

MODULE = sys.argv.pop(1)
NEW_YEAR = datetime.datetime(2026, 1, 1, tzinfo=datetime.timezone.utc)
ROWS = 200


def make_tasks():
    chance = random.Random(1)
    for number in range(1, ROWS + 1):
        created = NEW_YEAR + datetime.timedelta(seconds=chance.uniform(-9e6, 9e6))
        data = {"rating": chance.choice([6, 7, 7.2, 6.5, 8.9]),
                "tags": chance.sample(["home", "work", "café"], chance.randrange(3))}
        if chance.random() < 0.5:
            data["owner"] = {"name": chance.choice(["Ann", "Zoë"])}
        yield {"id": number,
               "done": chance.random() < 0.4,
               "checked": chance.choice([True, False, None]),
               "created": created,
               "due": chance.choice([None, created.date()]),
               "price": decimal.Decimal(chance.choice(["5.00", "5.25", "9.75", "120"])),
               "spent": datetime.timedelta(minutes=chance.randrange(180)),
               "data": data}


class OtherPrograms(unittest.TestCase):
    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.folder = pathlib.Path(folder.name)
        self.path = str(self.folder / "app.db")

    def compare(self, table, expected):
        """Holds each filter to its rows, first with no index and then with one on every column."""
        with contextlib.closing(sqlite3.connect(self.path, isolation_level=None)) as db:
            db.enable_load_extension(True)
            db.load_extension(MODULE)
            db.execute(f"CREATE VIRTUAL TABLE temp.find USING cel_filter({table})")
            base = table.split(",")[0]
            for indexed in (False, True):
                for source, ids in expected.items():
                    with self.subTest(source, indexed=indexed):
                        self.assertTrue(0 < len(ids) < ROWS, "the filter tells no rows apart")
                        found = db.execute("SELECT id FROM find(?)", [source])
                        self.assertEqual(sorted(int(row[0]) for row in found), sorted(ids))
                for _, name, *_ in db.execute(f"PRAGMA table_info({base})").fetchall():
                    db.execute(f'CREATE INDEX IF NOT EXISTS "by {name}" ON {base}("{name}")')

    def test_django(self):
        django.conf.settings.configure(
            USE_TZ=True, TIME_ZONE="UTC",
            DATABASES={"default": {"ENGINE": "django.db.backends.sqlite3", "NAME": self.path}})
        django.setup()
        from django.db import connection, models

        class Task(models.Model):
            id = models.AutoField(primary_key=True)
            done = models.BooleanField()
            checked = models.BooleanField(null=True)
            created = models.DateTimeField()
            due = models.DateField(null=True)
            price = models.DecimalField(max_digits=8, decimal_places=2)
            spent = models.DurationField()
            data = models.JSONField()

            class Meta:
                app_label = "app"

        with connection.schema_editor() as editor:
            editor.create_model(Task)
        Task.objects.bulk_create(Task(**task) for task in make_tasks())
        where = models.Q
        queries = {
            "done": where(done=True),
            "!done": where(done=False),
            "done == true && checked != true": where(done=True) & ~where(checked=True),
            "checked == false": where(checked=False),
            "checked == null": where(checked__isnull=True),
            'created > timestamp("2026-01-01")': where(created__gt=NEW_YEAR),
            "created.getMonth() == 1": where(created__month=2),
            'done || due < timestamp("2026-01-01")': where(done=True) | where(due__lt="2026-01-01"),
            "math.floor(price) == 5": where(price__gte=5, price__lt=6),
            'spent > duration("1h")': where(spent__gt=datetime.timedelta(hours=1)),
            "!has(data.owner)": ~where(data__has_key="owner"),
            'data.owner.name == "Zoë"': where(data__owner__name="Zoë"),
            'data.tags[0] == "café"': where(data__tags__0="café"),
            "data.tags == []": where(data__tags=[]),
            "math.round(data.rating) == 7": where(data__rating__gte=6.5, data__rating__lt=7.5),
        }
        expected = {source: [task.id for task in Task.objects.filter(query)]
                    for source, query in queries.items()}
        connection.close()
        self.compare("app_task, id, done, checked, created, due, price, spent:duration(us), data",
                     expected)

    def test_sqlalchemy(self):
        kinds = {"id": sqlalchemy.Integer, "done": sqlalchemy.Boolean,
                 "checked": sqlalchemy.Boolean, "created": sqlalchemy.DateTime,
                 "due": sqlalchemy.Date, "price": sqlalchemy.Numeric(8, 2, asdecimal=False),
                 "spent": sqlalchemy.Interval, "data": sqlalchemy.JSON}
        tasks = sqlalchemy.Table("tasks", sqlalchemy.MetaData(),
                                 *(sqlalchemy.Column(name, kind) for name, kind in kinds.items()))
        task = tasks.c
        queries = {
            "done": task.done,
            "!done && checked == true": ~task.done & task.checked.is_(True),
            'created <= timestamp("2026-01-01")': task.created <= NEW_YEAR,
            'due >= timestamp("2026-01-01")': task.due >= NEW_YEAR.date(),
            "due == null": task.due.is_(None),
            "math.ceil(price) in [5, 120]": task.price.in_([5, 120]),
            # SQLAlchemy stores an interval as the time so long after 1970 began.
            'spent - timestamp(0) > duration("1h")': task.spent > datetime.timedelta(hours=1),
            'data.owner.name == "Zoë"': task.data[("owner", "name")].as_string() == "Zoë",
            "math.trunc(data.rating) == 7": task.data["rating"].as_float().between(7, 7.99),
        }
        engine = sqlalchemy.create_engine(f"sqlite:///{self.path}", future=True)
        with engine.begin() as db:
            tasks.create(db)
            db.execute(tasks.insert(), list(make_tasks()))
            expected = {source: db.execute(sqlalchemy.select(task.id).where(query)).scalars().all()
                        for source, query in queries.items()}
        engine.dispose()
        self.compare("tasks", expected)

    def test_import(self):
        sheet = self.folder / "tasks.csv"
        with sheet.open("w", encoding="utf-8-sig", newline="") as file:
            writer = csv.writer(file)
            writer.writerow(
                ["id", "done", "checked", "created", "due", "millis", "Unit Price", "qty"])
            for task in make_tasks():
                writer.writerow([task["id"], str(task["done"]).upper(), task["checked"],
                                 task["created"], task["due"] and task["due"].strftime("%Y/%m/%d"),
                                 int(task["created"].timestamp() * 1000), task["price"],
                                 task["id"] % 12])
        subprocess.run(["sqlite3", "-bail", "-init", "/dev/null", self.path,
                        f".import --csv '{sheet}' tasks"], check=True,
                       env={**os.environ, "LD_LIBRARY_PATH": ""})  # The shell needs its own SQLite.
        queries = {
            "done": "done = 'TRUE'",
            "checked": "checked = 'True'",
            "!checked": "checked = 'False'",
            "qty > 9": "CAST(qty AS INT) > 9",
            "qty in [2, 10]": "qty IN ('2', '10')",
            "`Unit Price` == 5": "CAST(`Unit Price` AS REAL) = 5",
            "`Unit Price` * qty > 100": "`Unit Price` * qty > 100",
            "math.round(`Unit Price`) == 5": "round(`Unit Price`) = 5",
            'created > timestamp("2026-01-01")': "julianday(created) > julianday('2026-01-01')",
            'millis > timestamp("2026-01-01")': "millis / 1000.0 > unixepoch('2026-01-01')",
            'done || due < timestamp("2026-02-01")':
                "done = 'TRUE' OR due BETWEEN '0' AND '2026/01/31'",
        }
        with contextlib.closing(sqlite3.connect(self.path)) as db:
            expected = {
                source: [int(row[0]) for row in db.execute(f"SELECT id FROM tasks WHERE {query}")]
                for source, query in queries.items()}
        self.compare("tasks", expected)


if __name__ == "__main__":
    if shutil.which("sqlite3") is None:
        print("skipped: there is no sqlite3 shell")
        sys.exit(SKIPPED)
    unittest.main()
