-- cel_plan, and what is pushed down to the base table.

CREATE TABLE t(id INTEGER PRIMARY KEY, sku TEXT, name TEXT COLLATE NOCASE, n INT, at TEXT, day DATE, doc JSON, other);
CREATE INDEX by_sku ON t(sku);
CREATE INDEX by_name ON t(name);
CREATE INDEX by_n ON t(n);
CREATE INDEX by_at ON t(at);
CREATE INDEX by_day ON t(day);
CREATE INDEX by_kind ON t(doc ->> '$.kind');
CREATE INDEX by_city ON t(json_extract("doc", '$.address."home town"') COLLATE NOCASE, n);
CREATE INDEX by_first /* ( */ ON t((doc->>'$.tags[0]') DESC);
CREATE INDEX partly ON t(doc ->> 'rare') WHERE json_valid(doc);
CREATE VIRTUAL TABLE f USING cel_filter(t, id, sku, name, n, at:timestamp, day, doc, other);
CREATE VIRTUAL TABLE few USING cel_filter(t, id, sku);

-- The sort keeps the indexes on unlisted columns from showing in the order of the rows.
SELECT cel_plan('few', 'sku >= "A" && sku < "B" && size(sku) == 6');
--> SELECT t."id", t."sku" FROM "main"."t" AS t WHERE (t."sku" >= ? AND t."sku" < ?) ORDER BY +t."id"
-->   SEARCH t USING COVERING INDEX by_sku (sku>? AND sku<?)
-->   USE TEMP B-TREE FOR ORDER BY

-- The first index that each filter uses.
SELECT column1, cel_eval('plan.contains("SCAN") ? "scan" : plan.find("by_[a-z]+|PRIMARY KEY")', 'plan', cel_plan('f', column1))
FROM (VALUES
  ('id == 7'), ('id == 1234567890123456789'), ('5 < id && id <= 4 + 5'), ('sku in ["a", "b"]'), ('sku == "a" || sku == "b"'),
  ('sku.startsWith("A-")'), ('name == "Ada"'), ('name.startsWith("Ad")'), ('n == null'), ('n == 5.0 || sku == "a"'),
  ('!(n < 5 || n > 9)'), ('let low = 5; n == low'), ('at >= timestamp("2024-01-01") && at < timestamp("2024-02-01")'),
  ('day == timestamp("2024-01-01")'), ('doc.kind == "a"'), ('doc["kind"] in [1, true]'),
  ('doc.address["home town"] == "Oslo"'), ('doc.tags[0].startsWith("x")'),
  ('doc.rare == 1'), ('doc.other == 1'), ('n == 5 || size(sku) == 1'), ('n + 1 == 5'), ('name > "a"'));
--> id == 7|PRIMARY KEY
--> id == 1234567890123456789|PRIMARY KEY
--> 5 < id && id <= 4 + 5|PRIMARY KEY
--> sku in ["a", "b"]|by_sku
--> sku == "a" || sku == "b"|by_sku
--> sku.startsWith("A-")|by_sku
--> name == "Ada"|by_name
--> name.startsWith("Ad")|by_name
--> n == null|by_n
--> n == 5.0 || sku == "a"|by_n
--> !(n < 5 || n > 9)|by_n
--> let low = 5; n == low|by_n
--> at >= timestamp("2024-01-01") && at < timestamp("2024-02-01")|by_at
--> day == timestamp("2024-01-01")|by_day
--> doc.kind == "a"|by_kind
--> doc["kind"] in [1, true]|by_kind
--> doc.address["home town"] == "Oslo"|by_city
--> doc.tags[0].startsWith("x")|by_first
--> doc.rare == 1|scan
--> doc.other == 1|scan
--> n == 5 || size(sku) == 1|scan
--> n + 1 == 5|scan
--> name > "a"|scan

-- An index made later is used, and one dropped is not counted on.
CREATE INDEX by_other ON t(doc ->> 'other');
SELECT cel_plan('main.f', 'doc.other == 1') LIKE '%by_other%';
--> 1
DROP INDEX by_other;
SELECT cel_plan('f', 'doc.other == 1') LIKE '%WHERE%';
--> 0

SELECT cel_plan('f', NULL), cel_plan(NULL, 'true');
--> NULL|NULL
SELECT cel_plan('t', 'true');
--! 't' is not a cel_filter table
SELECT cel_plan('nothing', 'true');
--! no such table: nothing
SELECT cel_plan('f', 'id = 1');
--! use '=='

INSERT INTO t(id, sku, n) SELECT value, printf('%04d', 999 - value), value % 3 FROM cel_each('lists.range(1000)');
CREATE VIEW raising AS SELECT id, abs(-9223372036854775807 - (id >= 10)) AS fails_from_ten FROM t;
CREATE VIRTUAL TABLE g USING cel_filter(raising);

-- ORDER BY with LIMIT stops early, constraints reach the base, and unused columns are not computed.
SELECT id FROM g('fails_from_ten > 0 && id % 3 == 0') ORDER BY id LIMIT 3;
--> 0
--> 3
--> 6
SELECT id FROM g('fails_from_ten > 0') WHERE id < 2 ORDER BY id DESC;
--> 1
--> 0
SELECT g.id FROM json_each('[4, 8]') AS wanted JOIN g('fails_from_ten > 0') ON g.id = wanted.value;
--> 4
--> 8
SELECT count(id) FROM g('id >= 0');
--> 1000
SELECT count(*) FROM g('fails_from_ten > 0');
--! integer overflow

-- A timestamp column is searched only for the sorts of value that it holds.
UPDATE t SET day = date('2024-01-01', id || ' days');
SELECT cel_plan('f', 'day > timestamp("2024-06-01")') LIKE '% OR %';
--> 0
UPDATE t SET day = unixepoch(day) WHERE id = 999;
SELECT cel_plan('f', 'day > timestamp("2024-06-01")') LIKE '% OR %', count(*) FROM f('day > timestamp("2026-09-24")');
--> 1|2

-- Paging by a text key.
SELECT sku FROM f('n == 0') WHERE sku < '0500' ORDER BY sku DESC LIMIT 2;
--> 0498
--> 0495

-- Filters too large for one SQL statement still give their rows.
SELECT count(*) FROM f(cel_eval('lists.range(3000).map(i, f"id == ${i * 2} && n < 3").join(" || ")'));
--> 500
SELECT count(*) FROM f('id in ' || cel_eval('lists.range(15000).map(i, i * 5)'));
--> 200
SELECT count(*) FROM f(replace(printf('%.100c', '@'), '@', '(n == 1 || (id >= 0 && ') || 'id < 3' || printf('%.200c', ')'));
--> 335

-- An index serves a column with no type, whatever the filter reads it as.
CREATE TABLE app(id INTEGER PRIMARY KEY, done bool, word TEXT, at TEXT, millis BIGINT, micros BIGINT, data text, amount TEXT);
CREATE INDEX by_done ON app(done);
CREATE INDEX by_word ON app(word);
CREATE INDEX by_time ON app(at);
CREATE INDEX by_millis ON app(millis);
CREATE INDEX by_micros ON app(micros);
CREATE INDEX by_key ON app(data ->> '$.k');
CREATE INDEX by_amount ON app(CAST(amount AS REAL));
INSERT INTO app SELECT value, value % 2, iif(value % 2, 't', 'f'), date('2020-01-01', value || ' months'),
  1577836800000 + value * 86400000, 1577836800000000 + value * 86400000000, json_object('k', value), value
FROM cel_each('lists.range(100)');
CREATE VIRTUAL TABLE find_app USING cel_filter(app, id, done, word, at, millis, micros:timestamp(us), data, amount);
SELECT column1, cel_eval('plan.contains("SCAN") ? "scan" : plan.find("by_[a-z]+")', 'plan', cel_plan('find_app', column1)),
       (SELECT count(*) FROM find_app(column1))
FROM (VALUES
  ('done'), ('!done'), ('done == true'), ('word == false'), ('at >= timestamp("2028-01-01")'), ('millis < timestamp("2020-01-04")'),
  ('micros == timestamp("2020-01-04")'), ('data.k == 5'), ('amount in [5, 7.0]'));
--> done|by_done|50
--> !done|by_done|50
--> done == true|by_done|50
--> word == false|by_word|50
--> at >= timestamp("2028-01-01")|by_time|4
--> millis < timestamp("2020-01-04")|by_millis|3
--> micros == timestamp("2020-01-04")|by_micros|1
--> data.k == 5|by_key|1
--> amount in [5, 7.0]|by_amount|2

-- Only the spellings in use are searched for. Seconds as text sort among the dates of other years.
SELECT cel_plan('find_app', '!done') LIKE '% OR %', cel_plan('find_app', 'at >= timestamp("2028-01-01")') LIKE '% OR %';
--> 0|0
INSERT INTO app(done, at) VALUES ('False', '2024000000');
SELECT (SELECT count(*) FROM find_app('!done')), (SELECT count(*) FROM find_app('at >= timestamp("2028-01-01")'));
--> 51|5

-- A value given with no type is searched for as what the column compares it with.
SELECT (SELECT count(*) FROM find_app('micros < since', 'since', '2020-01-04')), (SELECT count(*) FROM find_app('data.k == k', 'k', 1));
--> 3|1

-- Writing the condition is charged. A filter that cannot pay for it still gives its rows.
CREATE VIEW costly AS SELECT
  replace(printf('%.30c', '@'), '@', 'at > timestamp("2030-01-01") || ') || 'id == 7' AS filter;
SELECT cel_plan('find_app', filter) LIKE '% WHERE %' FROM costly;
--> 1
SELECT cel_config('max_steps', 10000);
--> 10000
SELECT cel_plan('find_app', filter) LIKE '% WHERE %', (SELECT group_concat(id) FROM find_app(filter)) FROM costly;
--> 0|7,100
