-- JSON Schema as declarations.

-- Each case describes the variable `x`, with rules that must be accepted and rules that must be
-- refused. The view lists those that are not.
CREATE TABLE cases(x, accepted, refused, draft DEFAULT 'https://json-schema.org/draft/2020-12/schema');
CREATE VIEW misjudged AS
SELECT x, rule.value
FROM cases, (SELECT 1 AS wanted UNION ALL SELECT 0), json_each(iif(wanted, accepted, refused)) AS rule
WHERE cel_valid(rule.value, json_object('x', json_insert(x, '$."$schema"', draft))) <> wanted;

INSERT INTO cases(x, accepted, refused) VALUES
-- Types.
('{"type": "integer"}', '["x % 2 == 1", "x > 0.5", "x == 1.0", "x != null"]', '["x > ''5''", "x == ''5''", "x.a", "x && true"]'),
('{"type": "number"}', '["x % 2 == 1", "math.round(x) == 1", "x + 1u > 0"]', '["size(x)"]'),
('{"type": "string", "format": "date-time"}', '["x > ''2026''", "timestamp(x) > timestamp(0)"]', '["x > timestamp(0)"]'),
('{"type": ["string", "boolean", "null"]}', '["!x", "size(x) > 1", "x == null"]', '["x + 1", "x == 1"]'),
('{"type": "string", "nullable": true}', '["x == null", "x + ''a''"]', '["x + 1"]'),
('{"type": "file"}', '["x.a", "x + 1", "x > timestamp(0)"]', '[]'),
('{"type": 5, "properties": 5, "items": 5, "enum": 5, "allOf": 5, "anyOf": [], "required": true}', '["x.a.b", "x[0].a", "x == 6"]', '[]'),
-- Objects.
('{"type": "object"}', '["x.a.b"]', '["x + 1", "x[0]"]'),
('{"type": "object", "properties": {}}', '["x.a"]', '[]'),
('{"type": "object", "additionalProperties": false}', '["size(x) == 0"]', '["x.a"]'),
('{"properties": {"a": {"type": "string"}, "b": true, "c": false}}', '["x.a", "x.b.z", "x + 1"]', '["x.c", "x.d", "x.a + 1"]'),
('{"properties": {"a": {"type": "string"}}, "additionalProperties": true}', '["x.d.e"]', '["x.a + 1"]'),
('{"properties": {"a": {"type": "string"}}, "additionalProperties": {}}', '["x.d.e"]', '["x.a + 1"]'),
('{"properties": {"a": {"type": "string"}}, "additionalProperties": {"type": "integer"}}',
 '["x.d + 1", "x[x.a] + 1", "x[x.a] + ''s''"]', '["x.d + ''s''", "x.a + 1"]'),
('{"properties": {"a": {}}, "unevaluatedProperties": true}', '["x.d"]', '[]'),
('{"properties": {"a": {}}, "unevaluatedProperties": false}', '["x.a"]', '["x.d"]'),
('{"properties": {"a": {}}, "propertyNames": {"maxLength": 1}}', '["x.d"]', '[]'),
('{"properties": {"a": {}}, "patternProperties": {"^n_": {"type": "integer"}, "_s$": {"type": "string"}}}',
 '["x.n_1 + 1", "x.b_s + ''s''"]', '["x.n_1 + ''s''", "x.b"]'),
('{"patternProperties": {"^n_": {"type": "integer"}}}', '["x.b.c"]', '["x.n_1.c"]'),
('{"patternProperties": {"^n_": {}}, "additionalProperties": false}', '["x.n_1"]', '["x.b"]'),
('{"properties": {"a": {"type": "string"}}, "patternProperties": {"^(?!a)": {"type": "integer"}}}', '["x.b + 1", "x.a + ''s''"]', '["x.a + 1"]'),
-- Fields that other keywords mention.
('{"properties": {"a": {}}, "required": ["b"], "dependentRequired": {"c": ["d"]}}', '["x.b.z", "x.c", "x.d"]', '["x.e"]'),
('{"properties": {"a": {"type": "string"}}, "if": {"properties": {"a": {"const": "p"}, "k": {"const": 1}}},
   "then": {"properties": {"b": {}}}, "else": {"properties": {"c": {}}}, "dependentSchemas": {"a": {"properties": {"d": {}}}}}',
 '["x.a == ''q''", "x.k == 2", "x.b", "x.c", "x.d"]', '["x.e", "x.a + 1"]'),
-- Lists.
('{"type": "array"}', '["x[0].a", "x.sum()"]', '["x.a"]'),
('{"type": "array", "items": {"type": "string"}}', '["x.join()", "''a'' in x", "x.all(i, s, s.size() > i)"]', '["x.sum()", "1 in x", "x.all(s, s > 1)"]'),
('{"type": "array", "prefixItems": [{"type": "string"}, {"type": "integer"}], "items": {"type": "boolean"}}',
 '["x[0] + ''s''", "x[1] + 1", "!x[2]", "x[size(x) - 1] + 1", "x.reverse()[0] + 1", "x.filter(i, v, i > 0)[0] + 1"]',
 '["x[0] + 1", "x[2] + 1", "x[size(x) - 1].a"]'),
('{"type": "array", "items": [{"type": "string"}], "additionalItems": {"type": "integer"}}', '["x[1] + 1"]', '["x[0] + 1", "x[1].a"]'),
('{"type": "array", "prefixItems": [{"type": "string"}]}', '["x[1].a"]', '["x[0].a"]'),
('{"items": {"properties": {"a": {}}}, "contains": {"properties": {"b": {}}}}', '["x[0].a", "x[0].b"]', '["x[0].c"]'),
-- A field that a condition names exists, at any depth, and may have any value.
('{"properties": {"o": {"properties": {"a": {"type": "integer"}}}, "l": {"items": {"properties": {"a": {}}}}},
   "if": {"properties": {"o": {"properties": {"k": {"const": 1}}}, "l": {"items": {"required": ["m"]}}},
          "anyOf": [{"required": ["b"]}]},
   "not": {"required": ["legacy"]}}',
 '["x.o.k == 2", "x.b == 1", "!has(x.legacy)", "x.l[0].m"]', '["x.o.z", "x.z", "x.l[0].z", "x.o.a == ''1''"]'),

-- Enums.
('{"enum": ["paid", "open", 1, null]}',
 '["x == ''paid''", "x == 1.0", "x == null", "x in [''paid'', ''open'']", "x in [''paid'', ''void'']", "x + ''!'' == ''z''", "x > ''a''", "x.upperAscii() == ''PAID''",
   "optional.of(x).orValue(''none'') == ''none''", "(x == 1 ? ''one'' : x) == ''one''", "dyn(x) == ''payd''"]',
 '["x == ''payd''", "''payd'' == x", "x != ''payd''", "x in [''opne'', ''payd'']", "x == 2", "x == true",
   "optional.of(x).orValue('''') == ''payd''", "let y = x; y == ''payd''"]'),
('{"const": false}', '["x == false", "!x"]', '["x == true"]'),
('{"const": {"a": 1}}', '["x.a == 1", "x == {''a'': 1}"]', '["x + 1"]'),
('{"type": "integer", "enum": [1.0, 2]}', '["x == 1", "x % 2 == 0"]', '["x == 3"]'),
('{"type": "array", "items": {"enum": ["red"]}}', '["''red'' in x"]', '["''rde'' in x", "x.exists(c, c == ''rde'')"]'),
-- Unions and intersections.
('{"oneOf": [{"type": "object", "properties": {"k": {"const": "a"}, "n": {"type": "integer"}}},
             {"type": "object", "properties": {"k": {"const": "b"}, "n": {"type": "string"}, "s": {}}}, {"type": "null"}]}',
 '["x.k == ''a''", "x.k == ''b''", "x.n + 1", "x.n + ''s''", "x.s"]', '["x.k == ''c''", "!x.n", "x.t"]'),
('{"anyOf": [{"enum": ["a"]}, {"type": "string"}]}', '["x == ''z''"]', '["x == 1"]'),
('{"anyOf": [{"properties": {"a": {"type": "string"}}}, {"type": "object"}]}', '["x.z", "x.a + 1"]', '[]'),
('{"anyOf": [{"type": "string"}, {"type": "array", "items": {"type": "string"}}]}', '["x + ''s''", "x.all(s, s > '''')"]', '["x[0] + 1"]'),
('{"allOf": [{"properties": {"a": {}, "o": {"properties": {"p": {}}}}, "additionalProperties": false},
             {"properties": {"b": {}, "o": {"properties": {"q": {}}}}}]}', '["x.a", "x.b", "x.o.p", "x.o.q"]', '["x.c", "x.o.r"]'),
('{"allOf": [{"enum": ["a", "b"]}, {"enum": ["b", "c"]}]}', '["x == ''b''"]', '["x == ''a''"]'),
('{"allOf": [{"type": "number"}, {"type": ["integer", "string"]}]}', '["x + 1"]', '["x + ''s''"]'),
('{"allOf": [{"type": "string"}, {"type": "integer"}]}', '["x + 1", "x + ''s''"]', '["x.a"]'),
('{"properties": {"a": {"type": "string"}, "b": {}}, "anyOf": [{"required": ["a"]}, {"required": ["b"]}]}', '["x.a"]', '["x.c", "x.a + 1"]'),
('{"properties": {"a": {"type": ["string", "integer"]}}, "oneOf": [{"properties": {"a": {"type": "string"}}}, {"properties": {"b": {}}}]}',
 '["x.a + 1", "x.b"]', '["!x.a", "x.c"]'),
-- References.
('{"properties": {"n": {"type": "integer"}, "next": {"$ref": "#"}}}', '["x.next.next.next.n"]', '["x.next.next.next.m"]'),
('{"type": "array", "items": {"$ref": "#"}}', '["x[0][0][0]", "x"]', '["x[0][0].a"]'),
('{"$ref": "#/$defs/a~1b~0%20c/1", "$defs": {"a/b~ c": [{}, {"type": "string"}]}}', '["x + ''s''"]', '["x + 1"]'),
('{"$ref": "#s", "$defs": {"a": {"$anchor": "s", "type": "string"}}}', '["x + ''s''"]', '["x + 1"]'),
('{"$id": "https://a.example/s/x.json", "$ref": "https://a.example/s/x.json#/$defs/a", "$defs": {"a": {"type": "string"}}}', '[]', '["x + 1"]'),
('{"$id": "https://a.example/s/x.json", "properties": {"p": {"$ref": "../t/y.json"}, "q": {"$ref": "#/$defs/y/allOf/0"}},
   "$defs": {"a": {"type": "integer"}, "y": {"$id": "/t/y.json", "allOf": [{"$ref": "#/$defs/a"}], "$defs": {"a": {"type": "string"}}}}}',
 '["x.p + ''s''", "x.q + ''s''"]', '["x.p + 1", "x.q + 1"]'),
('{"$ref": "#/$defs/a", "type": "string", "$defs": {"a": {"type": ["string", "integer"]}}}', '[]', '["x + 1"]'),
('{"$ref": "#/$defs/missing"}', '["x.a", "x + 1"]', '[]'),
('{"$ref": "#"}', '["x.a", "x + 1"]', '[]'),
('{"$dynamicRef": "#meta", "properties": {"a": {}}}', '["x.b"]', '[]'),
('{"allOf": [{"$ref": "other.json"}, {"properties": {"a": {"type": "string"}, "o": {"properties": {"p": {}}}}}]}',
 '["x.b", "x.o.q"]', '["x.a + 1"]');

INSERT INTO cases VALUES
('{"$ref": "#/definitions/a", "type": "string", "definitions": {"a": {"type": ["string", "integer"]}}}',
 '["x + 1"]', '["!x"]', 'http://json-schema.org/draft-07/schema#'),
('{"$ref": "#/definitions/a", "properties": {"b": {}}, "definitions": {"a": {"properties": {"a": {}}}}}',
 '["x.a", "x.b"]', '["x.c"]', 'http://json-schema.org/draft-07/schema#'),
('{"type": "array", "items": {"$ref": "#s"}, "definitions": {"a": {"$id": "#s", "type": "string"}}}',
 '[]', '["x[0] + 1"]', 'http://json-schema.org/draft-06/schema#'),
('{"type": "array", "items": {"$ref": "#s"}, "definitions": {"a": {"id": "#s", "type": "string"}}}',
 '["x[0] + ''s''"]', '["x[0] + 1"]', 'http://json-schema.org/draft-04/schema#');
SELECT * FROM misjudged;

-- At the top, a schema's properties are the variables.
CREATE TABLE d AS SELECT '{"$schema": "http://json-schema.org/draft-07/schema#", "properties": {
  "status": {"enum": ["paid", "open"]}, "type": {"enum": ["push"]}, "n": {"type": ["integer", "boolean"]},
  "price": {"type": "number"}, "note": {"type": ["string", "null"]}, "gone": {"type": "null"}, "a.b": {}}}' AS schema;
SELECT cel_check(column1, schema) ->> '$.errors[0].message' FROM d, (VALUES
  ('status == "payd"'), ('status == "refunded"'), ('stats'), ('has(stats)'), ('[1].all(item, iten > 0)'), ('type == "psuh"'),
  ('n + "s"'), ('price > "5"'), ('gone.title'), ('a.b'));
--> status is never "payd"; did you mean 'paid'?
--> status is never "refunded"; it may be "paid" or "open"
--> undeclared variable 'stats'; did you mean 'status'?
--> undeclared variable 'stats'; did you mean 'status'?
--> undeclared variable 'iten'; did you mean 'item'?
--> type is never "psuh"; did you mean 'push'?
--> no overload for (bool or int) + string
--> no overload for double > string; convert the text with int(x) or double(x)
--> no field 'title' in gone, which is declared to be always null
--> undeclared variable 'a'
SELECT cel_check(column1, schema) ->> 'type', cel_check(column1, schema) -> 'variables' FROM d, (VALUES
  ('type == "push" && type(n) == int'), ('[int, string]'), ('type'), ('note'), ('price'), ('`a.b`'));
--> bool|["n","type"]
--> list(type)|[]
--> string|["type"]
--> string|["note"]
--> dyn|["price"]
--> dyn|["a.b"]
SELECT cel_valid('anything.at.all', '{"$schema": "http://json-schema.org/schema#"}'),
       cel_valid(column1, '{"$schema": "http://json-schema.org/schema#", "additionalProperties": {"type": "string"}}')
FROM (VALUES ('any + "s"'), ('any + 1'));
--> 1|1
--> 1|0
SELECT cel_valid('1', '{"$schema": "http://json-schema.org/schema#", "type": "array"}');
--! the JSON Schema allows no object, whose keys would be the variables; give the value a name
