-- cel_skipped lists the rows that a filter leaves out because of a row error.

CREATE TABLE tasks(id INTEGER PRIMARY KEY, name TEXT, due DATE, pinned BOOLEAN);
CREATE INDEX by_due ON tasks(due);
INSERT INTO tasks VALUES (1, 'a', '2026-03-02', 0), (2, 'b', 'soon', 0), (3, 'c', '2020-01-01', 0), (4, 'd', '', 1);
CREATE VIRTUAL TABLE f USING cel_filter(tasks);

-- It reads the rows that an index would have passed over.
SELECT id, error LIKE 'cel: %due%' FROM cel_skipped('f', 'due > timestamp("2026-01-01")');
--> 2|1
--> 4|1
SELECT id, error LIKE '%soon%' FROM cel_skipped('main.f', 'pinned || due > now', 'now:timestamp', '2026-01-01');
--> 2|1
SELECT id FROM cel_skipped('f', '10 / (id - n) > 0', '{"n": 3}');
--> 3
SELECT count(*) FROM cel_skipped('f', 'id > 2');
--> 0
SELECT column1, id FROM (VALUES ('1 / (id - 1) > 0'), (NULL), ('1 / (id - 4) > 0')), cel_skipped('f', column1)
WHERE id = 1 OR id = 4;
--> 1 / (id - 1) > 0|1
--> 1 / (id - 4) > 0|4
SELECT (SELECT count(*) FROM cel_skipped(NULL, 'true')), (SELECT count(*) FROM cel_skipped('f', '1 / 0 > id', NULL));
--> 0|0

-- Where the rowid is not the base's, the id still finds the row.
CREATE VIEW names AS SELECT name, due FROM tasks UNION ALL SELECT 'b', 'soon';
CREATE VIRTUAL TABLE on_view USING cel_filter(names, name, due:timestamp);
SELECT name FROM on_view WHERE rowid IN (SELECT id FROM cel_skipped('on_view', 'due.getHours() == 0')) ORDER BY 1;
--> b
--> b
--> d
CREATE TABLE keyed(k TEXT PRIMARY KEY, n) WITHOUT ROWID;
INSERT INTO keyed VALUES ('p', 1), ('q', 0);
CREATE VIRTUAL TABLE on_keyed USING cel_filter(keyed);
SELECT (SELECT rowid FROM on_keyed('k == "q"')) = id FROM cel_skipped('on_keyed', '1 / n > 0');
--> 1

-- What would fail the filter's own query fails this one.
SELECT * FROM cel_skipped('f', 'nme == 1');
--! undeclared variable 'nme'
SELECT * FROM cel_skipped('f', 'dyn([id])');
--! a match needs a bool
SELECT * FROM cel_skipped('tasks', 'true');
--! 'tasks' is not a cel_filter table
SELECT * FROM cel_skipped('nothing', 'true');
--! no such table: nothing
SELECT * FROM cel_skipped('f');
--! write cel_skipped(table, filter
SELECT * FROM cel_skipped;
--! write cel_skipped(table, filter
