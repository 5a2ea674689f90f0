-- A SQL value with no CEL type is read as the expression uses it.

CREATE TABLE cases(expr, x);
CREATE VIEW outcomes AS
  SELECT expr, quote(x), iif(cel_error(expr, 'x', x) IS NULL, cel_json(expr, 'x', x), 'error') FROM cases;

-- As a bool.
INSERT INTO cases VALUES
  ('!x', 0), ('!x', 'T'), ('!x', 1.0), ('!x', 2), ('!x', NULL), ('x && true', 'true'), ('x && 1 / 0 > 0', 'f'),
  ('x || x', 0), ('x || true', 'no'), ('x || false', 'no'), ('x ? "a" : "b"', '0'), ('[1, 2].filter(n, x)', 1),
  ('[x == true, x != true, false == x, x == 1, x > false]', 1), ('[x == true, x != true]', 2),
  ('[x in [true], true in [x], [x] == [true], {true: "y"}[x], x in {true: 0}, bool(x)]', 1),
  ('let y = x; (true ? y : y) && dyn(y) && optional.of(y).value()', 1), ('x', 1), ('type(x)', 1);
SELECT * FROM outcomes;
--> !x|0|true
--> !x|'T'|false
--> !x|1.0|false
--> !x|2|error
--> !x|NULL|error
--> x && true|'true'|true
--> x && 1 / 0 > 0|'f'|false
--> x || x|0|false
--> x || true|'no'|true
--> x || false|'no'|error
--> x ? "a" : "b"|'0'|"b"
--> [1, 2].filter(n, x)|1|[1,2]
--> [x == true, x != true, false == x, x == 1, x > false]|1|[true,false,false,true,true]
--> [x == true, x != true]|2|[false,true]
--> [x in [true], true in [x], [x] == [true], {true: "y"}[x], x in {true: 0}, bool(x)]|1|[true,true,true,"y",true,true]
--> let y = x; (true ? y : y) && dyn(y) && optional.of(y).value()|1|true
--> x|1|1
--> type(x)|1|"int"
SELECT cel_match('x', 'x', 1), cel_match('x', 'x', 'f'), cel_match('optional.of(x)', 'x', 't');
--> 1|0|1
SELECT cel_match('x', 'x', 2);
--! a match needs a bool, not int

-- As a time.
DELETE FROM cases;
INSERT INTO cases VALUES
  ('x > timestamp("2026-01-01")', '2026-03-02 10:00'), ('x > timestamp("2026-01-01")', 1700000000000),
  ('timestamp("2026-01-01") < x', 2461101.5), ('x > timestamp("2026-01-01")', 'soon'),
  ('[x == timestamp(5), x in [timestamp(5)], x == 5]', 5), ('x + duration("1h")', '1772445600'),
  ('timestamp("2026-03-03") - x', '2026/03/02'), ('x.getFullYear()', 1772445600123), ('x.getFullYear()', '1772445600'),
  ('x > duration("1h")', 7200), ('x - 1', '2026-03-02');
SELECT * FROM outcomes;
--> x > timestamp("2026-01-01")|'2026-03-02 10:00'|true
--> x > timestamp("2026-01-01")|1700000000000|false
--> timestamp("2026-01-01") < x|2461101.5|true
--> x > timestamp("2026-01-01")|'soon'|error
--> [x == timestamp(5), x in [timestamp(5)], x == 5]|5|[true,true,true]
--> x + duration("1h")|'1772445600'|"2026-03-02T11:00:00Z"
--> timestamp("2026-03-03") - x|'2026/03/02'|"86400s"
--> x.getFullYear()|1772445600123|2026
--> x.getFullYear()|'1772445600'|2026
--> x > duration("1h")|7200|error
--> x - 1|'2026-03-02'|error
SELECT cel_eval('b - a', 'a', '2026-03-02', 'b', '2026-03-03'), cel_try('due - days', 'due', '2026-03-02', 'days', 3),
       cel_eval('at < now', 'at:timestamp', 5, 'now', '2026-03-02');
--> 86400s|NULL|1
SELECT cel_eval('x > timestamp(0)', 'x', 'soon');
--! as it is stored, cannot read "soon" as a timestamp
SELECT cel_eval('x > timestamp(0)', 'x', 1772445600000000);
--! 'name:timestamp(ms)'

-- As a map or a list.
DELETE FROM cases;
INSERT INTO cases VALUES
  ('[x.k, x["k"], has(x.k), has(x.z), x.?k.orValue(0), "k" in x, x == {"k": 5}, x.map(k, k)]', '{"k": 5}'),
  ('[x[1], 7 in x, x.exists(n, n > 7), x.sum(), x + [9], x != [], sets.contains(x, [8])]', ' [7, 8]'),
  ('[size(x), x.contains("7"), x.indexOf("7"), x == "[7]", type(x)]', '[7]'),
  ('x.k', '{k: 5, /* JSON5 */}'), ('x.k', x'4c176b1335'), ('x.k', CAST('{"k": 5}' AS BLOB)),
  ('has(x.k)', 'plain'), ('x.k', '{"k": 5'), ('x[0]', '"ab"'), ('x.k && true', '{"k": 1}'), ('x.k.j', '{"k": "{\"j\": 1}"}');
SELECT * FROM outcomes;
--> [x.k, x["k"], has(x.k), has(x.z), x.?k.orValue(0), "k" in x, x == {"k": 5}, x.map(k, k)]|'{"k": 5}'|[5,5,true,false,5,true,true,["k"]]
--> [x[1], 7 in x, x.exists(n, n > 7), x.sum(), x + [9], x != [], sets.contains(x, [8])]|' [7, 8]'|[8,true,true,15,[7,8,9],true,true]
--> [size(x), x.contains("7"), x.indexOf("7"), x == "[7]", type(x)]|'[7]'|[3,true,1,true,"string"]
--> x.k|'{k: 5, /* JSON5 */}'|5
--> x.k|X'4C176B1335'|5
--> x.k|X'7B226B223A20357D'|5
--> has(x.k)|'plain'|false
--> x.k|'{"k": 5'|error
--> x[0]|'"ab"'|error
--> x.k && true|'{"k": 1}'|error
--> x.k.j|'{"k": "{\"j\": 1}"}'|error

-- A document is parsed once, however often it is used, even if a loop is the first to use it.
SELECT cel_config('max_steps', 100000);
--> 100000
SELECT cel_eval('lists.range(2000).all(i, x.k == "a\n")', 'x', '{"k": "a\n", "pad": "' || printf('%.100000c', 'p') || '"}');
--> 1
SELECT cel_config('max_steps', 50000000);
--> 50000000

-- What has a type, or is computed, is never converted. Nor is numeric text in a named value.
SELECT cel_eval('dyn(x) == true', 'x:int', 1), cel_eval('x == true', 'x:json', 1), cel_eval('dyn(x + 0) == true', 'x', 1),
       cel_eval('dyn(math.abs(x)) == true', 'x', 1), cel_eval('math.greatest(x, 0) == true', 'x', 1),
       cel_eval('has(dyn(string(x)).k)', 'x', '{"k": 1}'), cel_eval('has(dyn(x.trim()).k)', 'x', '{"k": 1}'),
       cel_eval('x == 10', 'x', '10'), cel_try('x > 5', 'x', '10');
--> 0|0|0|0|0|0|0|0|NULL

-- Numeric text, in a column of TEXT affinity.
CREATE TABLE sheet(id INTEGER PRIMARY KEY, a TEXT, b VARCHAR(9), n INT, loose, flag TEXT);
INSERT INTO sheet VALUES (1, '7.0', '2', 7, '7', 'true'), (2, '7', '10', 3, '7', ''), (3, ' 1e1 ', '', 10, '7', '0'), (4, 'n/a', '2', 0, '7', NULL);
CREATE VIRTUAL TABLE find USING cel_filter(sheet);
SELECT column1, (SELECT group_concat(id) FROM (SELECT id FROM find(column1) ORDER BY id)) FROM (VALUES
  ('a == 7'), ('a != 7'), ('a > 8'), ('a in [10, 11]'), ('a == n'), ('a == "7"'), ('a / 2 == 3.5'), ('a % 2 == 1'), ('-a < -8'),
  ('a * b > 20'), ('a + 1 == 8'), ('a + b == "710"'), ('a > b'), ('math.round(a) == 10'), ('math.greatest(a, b) == 10'),
  ('math.least([a, b]) == 2'), ('[0, 0, 1][b] == 1'), ('loose == 7'), ('flag'), ('!flag'));
--> a == 7|1,2
--> a != 7|3,4
--> a > 8|3
--> a in [10, 11]|3
--> a == n|1,3
--> a == "7"|2
--> a / 2 == 3.5|1
--> a % 2 == 1|1,2
--> -a < -8|3
--> a * b > 20|2
--> a + 1 == 8|1,2
--> a + b == "710"|2
--> a > b|1,2,3,4
--> math.round(a) == 10|3
--> math.greatest(a, b) == 10|2
--> math.least([a, b]) == 2|1
--> [0, 0, 1][b] == 1|1,4
--> loose == 7|NULL
--> flag|1
--> !flag|3

-- A result that is no bool raises, although an index could have passed over it.
CREATE INDEX by_n ON sheet(n);
SELECT id FROM find('n');
--! a match needs a bool, not int

-- A use that has one meaning gives the same with the JSON subtype as without it.
CREATE TABLE docs(doc);
CREATE INDEX by_uses ON docs(
  cel_try('x.a', 'x', doc), cel_match('"a" in x', 'x', doc), cel_match('x.contains("1.50")', 'x', doc),
  cel_match('x.matches("^.7")', 'x', doc), cel_match('x == "[7,8]"', 'x', doc), cel_match('x == [7, 8]', 'x', doc),
  cel_match('x in ["[7,8]"]', 'x', doc), cel_try('x + "!"', 'x', doc), cel_try('string(x)', 'x', doc),
  cel_try('size(x)', 'x:json', doc), cel_try('size(x)', 'x:string', doc));
INSERT INTO docs VALUES (json_array(7, 8));
INSERT INTO docs VALUES (json('{"a": 1.50}'));
UPDATE docs SET doc = json_set(doc, '$.b', 2);
PRAGMA integrity_check;
--> ok
SELECT cel_eval('x.contains("1.50")', 'x', json('{"a": 1.50}')), cel_try('x.a.contains("1")', 'x', json('{"a": [1]}'));
--> 1|NULL

-- The set functions read an element as `in` does.
SELECT cel_json('[sets.contains([true], [x]), sets.intersects([x, 5], [true]), sets.equivalent([x], [false])]', 'x', 1);
--> [true,true,false]

-- Where only text will do, the JSON subtype makes no difference.
SELECT cel_eval('{x: 1}', 'x', json('[7,8]')), cel_eval('[x, x].join("")', 'x', json('[7,8]'));
--> {"[7,8]":1}|[7,8][7,8]

-- An imported CSV file has its seconds as text.
SELECT cel_eval('d', 'd:duration', '90'), cel_eval('d', 'd:duration', ' 1.5');
--> 90s|1.5s

-- An empty cell is no match in a column of any type, and a whole number may be written "4.0".
CREATE TABLE imported(id INTEGER PRIMARY KEY, flag bool, n TEXT);
INSERT INTO imported VALUES (1, '', '4.0'), (2, 1, 'four');
CREATE VIRTUAL TABLE find_imported USING cel_filter(imported);
SELECT id FROM find_imported('flag');
--> 2
SELECT id FROM find_imported('int(n) == 4 && uint(n) == 4u && "%d %.1f".format([n, n]) == "4 4.0"');
--> 1
