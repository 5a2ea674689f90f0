-- A filter's context and named values.

CREATE TABLE notes(id INTEGER PRIMARY KEY, owner TEXT, team TEXT, created DATETIME, doc JSON);
CREATE INDEX by_owner ON notes(owner);
CREATE INDEX by_team ON notes(team);
CREATE INDEX by_created ON notes(created);
INSERT INTO notes VALUES (1, 'ann', 'x', '2026-03-02 10:00', '{"k": 1}'), (2, 'bob', 'y', '2026-02-02 10:00', '{}'),
  (3, NULL, 'z', '2026-03-01 10:00', '{}');
CREATE VIRTUAL TABLE f USING cel_filter(notes);
CREATE TABLE rule AS SELECT 'me.role == "admin" || owner == me.name || team in me.teams' AS rule;
CREATE TABLE users(name, context, saved);
INSERT INTO users VALUES
  ('ann', '{"me": {"role": "admin"}}', 'owner == me'),
  ('bob', '{"me": {"role": "dev", "name": "bob", "teams": ["z"]}}', 'owner != me'),
  ('cy', NULL, NULL);

SELECT id FROM f('created > now - duration("1d")', 'now:timestamp', '2026-03-02 12:00');
--> 1
SELECT name, (SELECT group_concat(id) FROM (SELECT id FROM f(rule, context) ORDER BY id)) FROM users, rule;
--> ann|1,2,3
--> bob|2,3
--> cy|NULL
SELECT name, id FROM users, f(saved, 'me', name) ORDER BY 1, 2;
--> ann|1
--> bob|1
--> bob|3
SELECT * FROM f('id == a + b + c + d + e + g + h', '{"a": 1}', 'b', 1, 'c', 0, 'd', 0, 'e', 0, 'g', 0, 'h', 0);
--> 2|bob|y|2026-02-02 10:00|{}
SELECT id FROM f('id in ids', 'ids', json_array(3));
--> 3
SELECT id FROM f('id > low', 'low', 1) WHERE f = 'id < low + 2';
--> 2

-- The values are worked in before the rest is pushed down.
SELECT name, plan LIKE '%WHERE%', plan LIKE '%by_owner%', plan LIKE '%by_team%'
FROM (SELECT name, cel_plan('f', rule, context) AS plan FROM users, rule);
--> ann|0|0|0
--> bob|1|1|1
--> cy|NULL|NULL|NULL
SELECT cel_plan('f', 'me.teams.exists(t, t == team)', '{"me": {"teams": ["x", "y"]}}') LIKE '%by_team%',
       cel_plan('f', 'created > now - duration("1d")', 'now:timestamp', '2026-03-02') LIKE '%by_created%';
--> 1|1

-- It is compiled once, whatever they are.
SELECT count(*) FROM cel_each('[1, 2, 3, 4]'), f('id == wanted + 0', 'wanted', value);
--> 3
SELECT count(*) FROM cel_cache WHERE expr LIKE '%wanted + 0%';
--> 1

-- NULL.
SELECT id FROM f('owner == me', 'me', NULL);
--> 3
SELECT count(*) FROM f('true', NULL);
--> 0

-- Nothing that is given can stand in for a column.
SELECT count(*) FROM f('owner == "zed" || doc.k == 2', '{"owner": "zed", "doc": {"k": 2}, "doc.k": 2}');
--> 0
SELECT * FROM f('true', 'owner:string', 'zed');
--! the value 'owner' has the name of the column 'owner'
SELECT * FROM f('doc.k == 2', 'doc.k', 2);
--! the value 'doc.k' has the name of the column 'doc'

-- Mistakes are raised even if no row would meet them.
SELECT * FROM f('id == 0 && owner == you', 'me', 'ann');
--! undeclared variable 'you'
SELECT * FROM f('admin || owner == usr', '{"admin": true, "user": "ann"}');
--! undeclared variable 'usr'; did you mean 'user'?
SELECT * FROM f('true', '[1]');
--! must be a JSON object
SELECT * FROM f('true', 'me');
--! needs a name
SELECT * FROM f('true', 5, 5);
--! must be a name
SELECT * FROM f('true', 'a', 1, 'a', 2);
--! the name 'a' is given twice
SELECT cel_plan('f');
--! write cel_plan(table, filter

-- Past the sixteenth, SQLite tests the arguments itself.
SELECT id FROM f('id == a + h', '{}', 'a', 1, 'b', NULL, 'c', 0, 'd', 0, 'e', 0, 'g', 0, 'i', x'00', 'h', 1)
WHERE id > 0 AND id < 9 AND team > 'a';
--> 2
SELECT id FROM f('h == null', '{}', 'a', 1, 'b', 0, 'c', 0, 'd', 0, 'e', 0, 'g', 0, 'i', 0, 'h', NULL);
--! argument 18 is NULL; pass it earlier, or within a JSON document

-- Declarations describe the JSON columns and the values.
CREATE VIRTUAL TABLE checked USING cel_filter(notes, id, doc, declarations='{"doc": {"k": "int"}}');
SELECT id FROM checked('doc.k == n', 'n', 1);
--> 1
CREATE VIRTUAL TABLE bad USING cel_filter(notes, declaration='{}');
--! unknown option 'declaration'
CREATE VIRTUAL TABLE bad USING cel_filter(notes, declarations='{}', declarations='{}');
--! given twice
CREATE VIRTUAL TABLE bad USING cel_filter(notes, declarations=[a] b);
--! must be one string
CREATE TABLE odd(declarations, cel_argument2);
INSERT INTO odd VALUES (1, 2);
CREATE VIRTUAL TABLE find_odd USING cel_filter(odd, declarations, cel_argument2:int);
SELECT * FROM find_odd('declarations + cel_argument2 == n', 'n', 3);
--> 1|2
