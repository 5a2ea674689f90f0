-- cel_shape.

SELECT cel_shape(column1) FROM (VALUES
  ('{"n": 1, "xs": [], "o": {"s": "a"}, "big": 18446744073709551615, "e": {}}'), (NULL),
  ('{"n": 2.5, "xs": [{"k": true}, 1], "o": null, "a\"b": []}'));
--> {"$schema":"https://json-schema.org/draft/2020-12/schema","type":"object","properties":{"a\"b":{"type":"array"},"big":{"type":"integer"},"e":{"type":"object"},"n":{"type":"number"},"o":{"type":["object","null"],"properties":{"s":{"type":"string"}}},"xs":{"type":"array","items":{"type":["object","integer"],"properties":{"k":{"type":"boolean"}}}}}}
SELECT cel_shape(NULL), (SELECT cel_shape('{}') WHERE 0), json_type(json_array(cel_shape('{}')), '$[0]');
--> NULL|NULL|object

-- Text, JSON5, a byte-order mark, text in a blob, UTF-16 and JSONB; and numbers, which arrive as themselves.
SELECT cel_shape(column1) -> 'properties' FROM (VALUES
  ('{"a": 1}'), ('{b: 0x1, /* JSON5 */}'), (char(0xFEFF) || '{"c": 1}'), (CAST('{"d": 1}' AS BLOB)),
  (x'fffe7b002200650022003a0031007d00'), (x'4c17661331'));
--> {"a":{"type":"integer"},"b":{"type":"integer"},"c":{"type":"integer"},"d":{"type":"integer"},"e":{"type":"integer"},"f":{"type":"integer"}}
SELECT cel_shape(column1) -> 'type' FROM (VALUES (1), (2.5), ('"a"'), ('null'), ('[]'), ('true'));
--> ["array","string","number","boolean","null"]

SELECT cel_shape(column1) FROM (VALUES ('{"a": 1}'), ('{"a": '));
--! malformed JSON at character 7
SELECT cel_shape('');
--! JSON
SELECT cel_shape(x'7c17614b13311f00');
--! malformed JSONB

-- Each group has its own.
SELECT column1, cel_shape(column2) -> 'properties' FROM (VALUES (1, '{"a": 1}'), (2, '{"b": ""}'), (1, '{"a": null}')) GROUP BY 1;
--> 1|{"a":{"type":["integer","null"]}}
--> 2|{"b":{"type":"string"}}

-- It infers no enums, and checks as any schema does.
CREATE TABLE events(doc);
INSERT INTO events VALUES ('{"status": "paid", "n": 1, "xs": []}'), ('{"status": "paid", "n": "one", "user": {"name": "a"}}');
SELECT cel_valid(column1, (SELECT cel_shape(doc) FROM events)) FROM (VALUES
  ('status == "open" && n > 1 && n > "a" && xs.exists(x, x.y) && user.name != ""'), ('user.nmae'), ('status > 1'), ('other'));
--> 1
--> 0
--> 0
--> 0
SELECT cel_valid('e.user.name', d), cel_valid('e.user.nmae', d) FROM (SELECT json_object('e', cel_shape(doc)) AS d FROM events);
--> 1|0

-- More than 500 different keys make a map, whether they come in one row or in many.
CREATE TABLE numbers AS SELECT value AS n FROM cel_each('lists.range(5000)');
CREATE VIEW keyed AS SELECT n, json_object('by_id', json_object('u' || n, json_object('f' || (n % 2), n))) AS doc FROM numbers;
SELECT count(*) FROM json_each((SELECT cel_shape(doc) FROM keyed WHERE n < 500), '$.properties.by_id.properties');
--> 500
SELECT cel_shape(doc) -> '$.properties.by_id' FROM keyed WHERE n <= 500;
--> {"type":"object","additionalProperties":{"type":"object","properties":{"f0":{"type":"integer"},"f1":{"type":"integer"}}}}
SELECT cel_shape(doc) -> 'additionalProperties' FROM (SELECT json_group_object('k' || n, n) AS doc FROM numbers);
--> {"type":"integer"}
SELECT cel_valid('by_id.anyone.f1 > 1', s), cel_valid('by_id.anyone.f2 > 1', s) FROM (SELECT cel_shape(doc) AS s FROM keyed);
--> 1|0
-- Merging the fields may make a map of them in turn.
SELECT cel_shape(json_object('a' || n, json_object('b' || n, json_array(n)))) -> 'additionalProperties' FROM numbers;
--> {"type":"object","additionalProperties":{"type":"array","items":{"type":"integer"}}}
SELECT (SELECT cel_shape(doc) FROM (SELECT doc FROM keyed ORDER BY n LIMIT 600)) =
       (SELECT cel_shape(doc) FROM (SELECT doc FROM keyed ORDER BY n DESC LIMIT 700));
--> 1

-- The deepest document gives a schema that can be read again, and its depths are still checked.
CREATE TABLE deep AS SELECT replace(printf('%.999c', '{'), '{', '{"a":') || '1' || printf('%.999c', '}') AS doc;
SELECT json_valid(s), cel_valid('a' || replace(printf('%.150c', '.'), '.', '.a'), s), cel_valid('a.a.b', s)
FROM (SELECT cel_shape(doc) AS s FROM deep);
--> 1|1|0

-- Its memory follows the shape, and is limited as an evaluation's is.
SELECT cel_config('max_memory_bytes', 200000);
--> 200000
SELECT length(cel_shape(doc)) < 300 FROM keyed;
--> 1
SELECT cel_shape(json_object('a' || (n % 100), json_object('b' || (n / 100), 1))) FROM numbers;
--! the shape of the documents exceeds max_memory_bytes
SELECT cel_config('max_steps', 1000);
--> 1000
SELECT cel_shape(doc) FROM (SELECT json_group_array(n) AS doc FROM numbers);
--! max_steps

-- A view may use it in a schema that is not trusted.
PRAGMA trusted_schema = OFF;
CREATE VIEW shape AS SELECT cel_shape(doc) AS schema FROM events;
SELECT schema ->> 'type' FROM shape;
--> object
