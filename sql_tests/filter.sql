-- cel_filter: which rows it gives. The property tests in ext/tables/filter compare it with a full scan.

CREATE TABLE orders(id INTEGER PRIMARY KEY, status TEXT COLLATE NOCASE, n, paid BOOLEAN, at DATETIME, doc JSON, secret);
INSERT INTO orders VALUES
  (1, 'paid', 5, 1, '2024-03-02 23:30-02:00', '{"k": 1}', 's'),
  (2, 'PAID', NULL, 'true', 1709424000, '{"k": "1"}', 's'),
  (3, 'open', '9', 0, 2460371.75, '{bad', 's'),
  (4, NULL, 5.5, 7, 'soon', 'null', 's');
CREATE VIRTUAL TABLE find USING cel_filter(orders);
CREATE VIRTUAL TABLE public USING cel_filter(orders, id, status, n:int);

SELECT column1, (SELECT group_concat(id) FROM (SELECT id FROM find(column1) ORDER BY id)) FROM (VALUES
  ('status == "paid"'), ('status != "paid"'), ('status.startsWith("P")'), ('!(n > 5)'), ('n != 5'), ('n in [5.0, "9", null]'),
  ('paid'), ('!paid'), ('at >= timestamp("2024-03-03")'), ('at.getHours() == 6'), ('doc.k == 1'), ('doc == null'),
  ('id == 3 || doc.k == 1'), ('true'), ('null'), ('id in []'), (NULL));
--> status == "paid"|1
--> status != "paid"|2,3,4
--> status.startsWith("P")|2
--> !(n > 5)|1
--> n != 5|2,3,4
--> n in [5.0, "9", null]|1,2,3
--> paid|1,2
--> !paid|3
--> at >= timestamp("2024-03-03")|1,2
--> at.getHours() == 6|3
--> doc.k == 1|1
--> doc == null|4
--> id == 3 || doc.k == 1|1,3
--> true|1,2,3,4
--> null|NULL
--> id in []|NULL
--> NULL|NULL

-- Values come back as stored, and without a filter every row does.
SELECT * FROM public('n > 5');
--> 3|open|9
SELECT typeof(n) FROM public('n > 5');
--> text
SELECT count(*) FROM find;
--> 4
SELECT id FROM find('id > 1') WHERE find = 'id < 3';
--> 2
SELECT id FROM find WHERE find GLOB 'id > 1';
--! argument 1 did not reach the table
SELECT rowid FROM public('id == 3');
--> 3

-- The outer query has SQL's own semantics.
SELECT id FROM find('id > 0') WHERE status = 'paid' ORDER BY status, id DESC;
--> 2
--> 1
SELECT id FROM find('id > 1') WHERE id = 1 OR id = 2 OR status = 'open' ORDER BY 1;
--> 2
--> 3
SELECT a.id, b.id FROM find('id < 3') AS a JOIN find('id > 1') AS b ON b.id = a.id + 1;
--> 1|2
--> 2|3

-- A column that is not listed cannot be named, suggested or tested for.
SELECT * FROM public('secret == "s"');
--! undeclared variable 'secret'
SELECT * FROM public('has(secret)');
--! undeclared variable 'secret'
SELECT * FROM public('secre == 1');
--! undeclared variable 'secre'
--!   secre == 1
SELECT * FROM public('rowid == 1');
--! undeclared variable 'rowid'
CREATE VIRTUAL TABLE statuses USING cel_filter(orders, status);
SELECT count(*) FROM statuses WHERE rowid BETWEEN 1 AND 4;
--> 0

-- Nor does the order of rows follow it, although an index on it covers the query.
CREATE TABLE staff(id INTEGER PRIMARY KEY, team TEXT, salary INT, padding TEXT);
CREATE INDEX by_salary ON staff(salary);
CREATE INDEX by_team ON staff(team, salary);
INSERT INTO staff(team, salary) VALUES ('a', 30), ('a', 10), ('a', 20);
CREATE VIRTUAL TABLE directory USING cel_filter(staff, id, team);
SELECT (SELECT group_concat(id) FROM directory('true')), (SELECT group_concat(id) FROM directory('team == "a"')),
       (SELECT group_concat(id) FROM (SELECT id FROM directory ORDER BY team LIMIT 3));
--> 1,2,3|1,2,3|1,2,3
CREATE TABLE ranks(salary INTEGER PRIMARY KEY, name);
INSERT INTO ranks VALUES (30, 'a'), (10, 'b'), (20, 'c');
CREATE VIRTUAL TABLE ranked USING cel_filter(ranks, name);
SELECT group_concat(name) FROM ranked('true');
--> a,b,c

-- SQLite reports the use of only 63 columns one by one.
CREATE TABLE wide(id INTEGER PRIMARY KEY, code UNIQUE,
  c1, c2, c3, c4, c5, c6, c7, c8, c9, c10, c11, c12, c13, c14, c15, c16, c17, c18, c19, c20, c21,
  c22, c23, c24, c25, c26, c27, c28, c29, c30, c31, c32, c33, c34, c35, c36, c37, c38, c39, c40,
  c41, c42, c43, c44, c45, c46, c47, c48, c49, c50, c51, c52, c53, c54, c55, c56, c57, c58, c59,
  c60, c61, c62, c63, c64);
INSERT INTO wide(id, code, c64) VALUES (1, 10, 'a'), (2, 20, 'b'), (3, 30, 'b');
CREATE VIRTUAL TABLE find_wide USING cel_filter(wide);
CREATE TABLE saved AS SELECT 'c64 == "b"' AS filter;
SELECT id, c64 FROM saved, find_wide(filter) WHERE id = 1 OR code = 20;
--> 2|b
SELECT group_concat(c64) FROM find_wide WHERE id = 1 OR code = 20;
--> a,b

-- An INSERT into the base does not meet its own rows.
INSERT INTO staff(team) SELECT team FROM directory('id < 100');
SELECT count(*) FROM staff;
--> 6
CREATE TABLE counts(n);
CREATE VIRTUAL TABLE counted USING cel_filter(counts);
INSERT INTO counts VALUES (1), (2);
INSERT INTO counts SELECT n + 2 FROM counted('n < 100');
SELECT count(*) FROM counts;
--> 4

-- A filter's text is never SQL.
SELECT count(*) FROM find('status == "x'' OR 1=1 --" || status.startsWith("\"); DROP TABLE orders; --")');
--> 0
SELECT * FROM find('id');
--! a match needs a bool, not int
SELECT * FROM find('at > "2024-01-01"');
--! convert the text with timestamp(x)
DELETE FROM find;
--! may not be modified

-- Other sorts of base.
CREATE TABLE "odd ""name"" (x)"("a b" TEXT PRIMARY KEY, "select" ANY, "f" INT, twice INT AS (f * 2)) STRICT, WITHOUT ROWID;
INSERT INTO "odd ""name"" (x)" VALUES ('k', '5', 1), ('l', 5, 2), ('m', 5, 2);
CREATE VIRTUAL TABLE f USING cel_filter([odd "name" (x)]);
CREATE VIEW joined AS SELECT id, upper(status) AS loud, status FROM orders UNION ALL SELECT 9, 7, 8;
CREATE VIRTUAL TABLE on_view USING cel_filter(joined);
CREATE VIRTUAL TABLE on_filter USING cel_filter(public, id);
CREATE VIRTUAL TABLE twins USING cel_filter("odd ""name"" (x)", 'select', "f");
.reopen
SELECT * FROM f('select == "5" && `a b` == "k"');
--> k|5|1|2
SELECT "a b" FROM f('twice == 4') WHERE "select" = 5;
--> l
--> m
SELECT count(*) FROM twins('f > 0') WHERE "select" = 5 OR f = 2 OR f = 1;
--> 3
SELECT id FROM on_view('loud == "PAID" || status == 8');
--> 1
--> 2
--> 9
SELECT id FROM on_view WHERE status = 'Open';
--> 3
SELECT id FROM on_filter('id > 3');
--> 4

ATTACH ':memory:' AS other;
CREATE TABLE other.orders(id, flag);
INSERT INTO other.orders VALUES (70, 1);
CREATE VIRTUAL TABLE other.near USING cel_filter(orders);
CREATE VIRTUAL TABLE temp.far USING cel_filter(other.orders, flag:bool);
SELECT (SELECT id FROM near('flag == 1')), (SELECT flag FROM far('flag'));
--> 70|1
DETACH other;
SELECT * FROM far('flag');
--! no such table: other.orders
DROP TABLE far;
