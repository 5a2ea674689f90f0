-- The query around a cel_filter table gets the rows that it would get from the base.

CREATE TABLE o(id INTEGER PRIMARY KEY, a INT, b INT, s TEXT, n TEXT COLLATE NOCASE, doc);
CREATE INDEX by_a ON o(a);
CREATE INDEX by_b ON o(b);
INSERT INTO o VALUES (1, 1, 1, 'x', 'x', '{"c": 7}'), (2, 2, 2, 'X', 'X', '{"c": "8"}'), (3, 3, 3, '05', 'y', '{"c": 9.5}');
CREATE VIRTUAL TABLE f USING cel_filter(o);

-- The collation and affinity of a subquery.
SELECT group_concat(id) FROM f('true') WHERE s IN (SELECT 'x' COLLATE NOCASE);
--> 1,2
SELECT id FROM f('true') WHERE (a, n) IN (SELECT 2, 'x');
--> 2
SELECT id FROM f('true') WHERE (a, s) IN (SELECT 2, 'x' COLLATE NOCASE);
--> 2
SELECT id FROM f('true') WHERE (a, s) IN (SELECT 3, CAST(5 AS INT));
--> 3
SELECT id FROM f('true') WHERE (a + 0, n) IN (SELECT 2, 'x');
--> 2
CREATE VIEW caseless AS SELECT id FROM f('true') WHERE s IN (SELECT 'x' COLLATE NOCASE);
SELECT group_concat(id) FROM caseless;
--> 1,2
DROP VIEW caseless;

-- An OR does not come between a scan and its arguments.
SELECT id FROM f(CAST('id < 3' AS BLOB)) WHERE a = 1 OR b = 3;
--> 1
SELECT id FROM f('id < 3') WHERE f = 'id > 1' AND (a = 2 OR b = 3);
--> 2
SELECT id FROM f WHERE f = 'id < 3' AND f = 'id > 1';
--> 2
SELECT id FROM f('x == null && id < 3', 'x', NULL) WHERE a = 2 OR b = 3;
--> 2
SELECT group_concat(id) FROM f WHERE f = 'id == 1' OR f = 'id == 3';
--> 1,3

-- LIKE and GLOB read blobs and numbers as text.
CREATE TABLE words(v);
INSERT INTO words VALUES ('in'), (CAST('ink' AS BLOB)), (9e999), ('out');
CREATE VIRTUAL TABLE find_words USING cel_filter(words);
SELECT (SELECT count(*) FROM find_words('true') WHERE v LIKE 'in%') = (SELECT count(*) FROM words WHERE v LIKE 'in%'),
       (SELECT count(*) FROM find_words('true') WHERE v LIKE 'in%' ESCAPE '!') = (SELECT count(*) FROM words WHERE v LIKE 'in%'),
       (SELECT count(*) FROM find_words('true') WHERE v GLOB 'In*');
--> 1|1|1

-- Paging by a text column, from a value in a numeric one.
CREATE TABLE marks(m NUMERIC);
INSERT INTO marks VALUES ('!');
SELECT s FROM f('true') WHERE s < (SELECT m FROM marks) ORDER BY s;
--> 05

-- A view's expression takes the affinity of a TEXT column, and of no constant.
CREATE VIEW v AS SELECT id, doc ->> 'c' AS c FROM o;
CREATE VIRTUAL TABLE g USING cel_filter(v);
CREATE TABLE codes(code TEXT PRIMARY KEY);
INSERT INTO codes VALUES ('7'), ('07'), ('8'), ('9.5');
SELECT id, typeof(c), code FROM g('true') JOIN codes ON c = code ORDER BY id;
--> 1|integer|7
--> 2|text|8
--> 3|real|9.5
SELECT count(*) FROM g('true') WHERE c IN (SELECT code FROM codes);
--> 3
SELECT (SELECT count(*) FROM g('true') WHERE c = '7'), (SELECT count(*) FROM g('true') WHERE c IN ('7', '9.5'));
--> 0|0
INSERT INTO codes SELECT value FROM cel_each('lists.range(40).map(i, i + 10)') UNION ALL VALUES ('~');
SELECT count(*), count(id) FROM codes LEFT JOIN g('id != 2') ON code = c;
--> 45|2

-- An INSERT into the base sees the rows as they were, however often it scans.
CREATE TABLE t(id INTEGER PRIMARY KEY, n INT, r REAL);
CREATE VIEW all_t AS SELECT * FROM t;
CREATE VIRTUAL TABLE find USING cel_filter(t);
CREATE VIRTUAL TABLE find_all USING cel_filter(all_t);
CREATE VIRTUAL TABLE nested USING cel_filter(find);
INSERT INTO t VALUES (10, 1, 1), (20, 2, 2);
INSERT INTO t SELECT x.id + column1, n, r FROM (VALUES (-1), (-2), (-3)) CROSS JOIN find('n > 0') AS x;
SELECT count(*) FROM t;
--> 8
INSERT INTO t(n) SELECT n FROM find('n == 1') UNION ALL SELECT n FROM find_all('n == 1')
UNION ALL SELECT n FROM nested('n == 1');
SELECT count(*) FROM t;
--> 20
DELETE FROM t WHERE id NOT IN (10, 20) OR r IS NULL;
REPLACE INTO t SELECT id, n + 1, r FROM (VALUES (1), (2), (3)) CROSS JOIN find('true') WHERE typeof(r) = 'real';
SELECT n FROM t;
--> 2
--> 3
INSERT INTO t(n) SELECT (SELECT count(*) FROM find_all('n > least', 'least', column1)) FROM (VALUES (0), (0), (0));
SELECT group_concat(n) FROM t;
--> 2,3,2,2,2
INSERT INTO t(n) SELECT n FROM find WHERE find IN ('n == 3', 'n > 2');
SELECT count(*) FROM t WHERE n = 3;
--> 3

-- A view that does not read the target is not copied, so its other columns are not computed.
CREATE VIEW raising AS SELECT id, abs(-9223372036854775807 - 1 + 0 * id) AS fails FROM o;
CREATE VIRTUAL TABLE on_raising USING cel_filter(raising);
INSERT INTO t(n) SELECT id FROM (VALUES (1), (2)) CROSS JOIN on_raising('id == 1');

-- Within a trigger, the rows have to be collected first.
DELETE FROM t WHERE id > 20;
CREATE TRIGGER doubling AFTER INSERT ON marks BEGIN
  INSERT INTO t(n) WITH new_rows AS MATERIALIZED (SELECT n FROM find('true') UNION ALL SELECT n FROM find('true'))
  SELECT * FROM new_rows; END;
INSERT INTO marks VALUES (1);
SELECT count(*) FROM t;
--> 6

-- A trigger on the target, though, sees each new row.
DELETE FROM t WHERE id > 20;
CREATE TABLE seen(count);
CREATE TRIGGER counting AFTER INSERT ON t BEGIN INSERT INTO seen SELECT count(*) FROM find('true'); END;
INSERT INTO t(n) SELECT n FROM (VALUES (1), (2)) CROSS JOIN find('true');
SELECT group_concat(count) FROM seen;
--> 3,4,5,6

.requires sqlite 3.53
SELECT marks.m, id FROM marks RIGHT JOIN f('id > low && x == null', 'low', 2, 'x', NULL) ON m = a;
--> NULL|3
SELECT id, m FROM f('id > low && x == null', 'low', 2, 'x', NULL) FULL JOIN marks ON m = a ORDER BY 1, 2;
--> NULL|1
--> NULL|!
--> 3|NULL

-- A view's expression becomes text only where a TEXT column may be the other side.
.open
CREATE TABLE t(id INTEGER PRIMARY KEY, doc, s TEXT);
INSERT INTO t VALUES (1, '{"c": 7}', 'A'), (2, '{}', 'b');
CREATE VIEW v AS SELECT id, doc ->> 'c' AS e FROM t;
CREATE VIRTUAL TABLE g USING cel_filter(v);
CREATE TABLE o(code TEXT, untyped);
INSERT INTO o VALUES ('7', '7');
CREATE VIEW codes AS SELECT code AS c FROM o;
SELECT untyped FROM o WHERE NOT EXISTS (SELECT 1 FROM g('true') WHERE e = untyped);
--> 7
SELECT id FROM g('true') WHERE e = lower('7');
SELECT id FROM g('true') WHERE e IN ('7', '9') AND id IN (SELECT id FROM t);
SELECT id FROM g('true') JOIN codes ON e = c;
--> 1

-- Some versions of SQLite make a list of an OR, and drop its COLLATE.
CREATE VIRTUAL TABLE f USING cel_filter(t);
SELECT id FROM f('true') WHERE s = 'a' COLLATE NOCASE OR s = 'b';
--> 1
--> 2

-- A term in the ON of a LEFT JOIN does not remove rows on the left.
SELECT x.id, code FROM g('true') x LEFT JOIN o ON x.e IS NOT NULL;
--> 1|7
--> 2|NULL

-- A COLLATE later in a row value does not change how its first column compares.
CREATE TABLE people(id INTEGER PRIMARY KEY, last TEXT COLLATE NOCASE, first TEXT, badge UUID, n INT);
INSERT INTO people VALUES (1, 'Smith', 'Zoe', 'AB-CD', 7), (2, 'smith', 'Al', 'x', 7), (3, 'Young', 'Al', 'y', 7);
CREATE VIRTUAL TABLE find_people USING cel_filter(people);
SELECT group_concat(id) FROM find_people('true') WHERE (last, first) > ('smith', 'bob' COLLATE NOCASE);
--> 1,3

-- A column of numeric affinity may hold text.
SELECT id FROM find_people('true') WHERE (badge, n) IN (SELECT 'ab-cd' COLLATE NOCASE, 7);
--> 1

-- The collation may also be that of another table's column.
CREATE TABLE names(given TEXT COLLATE NOCASE, other TEXT COLLATE NOCASE);
INSERT INTO names VALUES ('zoe', 'al');
SELECT group_concat(x.id) FROM names LEFT JOIN find_people('true') x ON given = x.first OR other = x.first;
--> 1,2,3
SELECT group_concat(id) FROM find_people('true') WHERE (SELECT other, 0 FROM names) <= (first, n);
--> 1,2,3

-- The update of an upsert sees the rows as they now are.
CREATE TABLE sums(id INTEGER PRIMARY KEY, n INT);
INSERT INTO sums VALUES (1, 1), (2, 2), (3, 3);
CREATE VIRTUAL TABLE find_sums USING cel_filter(sums);
INSERT INTO sums VALUES (1, 0), (2, 0), (3, 0)
  ON CONFLICT DO UPDATE SET n = (SELECT sum(n) FROM find_sums('true') y WHERE y.id > excluded.n);
SELECT group_concat(n) FROM sums;
--> 6,11,20

-- A filter table can be the content of an FTS table, also within an INSERT.
CREATE VIRTUAL TABLE search_people USING fts5(last, content=find_people);
INSERT INTO names(given) SELECT last FROM search_people;
SELECT count(*) FROM names;
--> 4
