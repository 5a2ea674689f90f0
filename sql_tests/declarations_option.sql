-- The option declarations='...' of cel_filter and cel_rules.

CREATE TABLE orders(id INTEGER PRIMARY KEY, done BOOLEAN, doc JSON, extra TEXT, tags JSON, other JSON);
INSERT INTO orders VALUES
  (1, 1, '{"country": "DE", "qty": 2}', '{"note": "it''s"}', '["a"]', '{"x": 1}'),
  (2, 0, '{"country": 49, "qty": "2"}', '{}', '[1]', '{}');
CREATE VIRTUAL TABLE plain USING cel_filter(orders);
CREATE VIRTUAL TABLE checked USING cel_filter(orders, declarations='{
  "doc": {"country": "string", "qty": "int"}, "extra": {"note": "string", "it''s": "int"}, "tags": "list(string)",
  "done": "int", "me": {"countries": ["string"]}, "least": "int"}');

SELECT id FROM checked('doc.contry == "DE"');
--! cel: 1:5: no field 'contry' in doc; did you mean 'country'?
--!   doc.contry == "DE"
--!       ^
SELECT id FROM checked('extra.not == ""');
--! did you mean 'note'?
SELECT id FROM checked('1 in tags');
--! no overload for int in list(string)
SELECT cel_plan('checked', 'doc.qty > "1"');
--! no overload for int > string
SELECT * FROM cel_skipped('checked', 'doc.qyt > 1');
--! did you mean 'qty'?

-- A table without them does not share its verdicts.
SELECT count(*) FROM plain('doc.contry == "DE"');
--> 0
SELECT id FROM checked('doc.contry == "DE"');
--! no field 'contry'

-- Given values are described however they are given.
SELECT id FROM checked('doc.country in me.countries', '{"me": {"countries": ["DE"]}}');
--> 1
SELECT id FROM checked('doc.country in me.contries', '{"me": {"countries": ["DE"]}}');
--! did you mean 'countries'?
SELECT id FROM checked('doc.country in me.contries', 'me:json', '{"countries": ["DE"]}');
--! did you mean 'countries'?
SELECT id FROM checked('least.startsWith("1")', 'least', 1);
--! no overload for int.startsWith(string)

-- What they do not mention stays usable, a column keeps its own type, and a name must still exist.
SELECT id FROM checked('id > 0 && other.x == 1 && done == true && a == b.c', '{"b": {"c": 1}}', 'a', 1);
--> 1
SELECT id FROM checked('dco.country == "DE"');
--! undeclared variable 'dco'; did you mean 'doc'?
SELECT id FROM checked('least > 0');
--! undeclared variable 'least'

-- They convert nothing, and a row that does not fit them is decided as ever.
SELECT column1, (SELECT group_concat(id) FROM checked(column1)), (SELECT group_concat(id) FROM plain(column1))
FROM (VALUES ('doc.qty == 2'), ('doc.country != "DE"'), ('"1" in tags'), ('has(extra.note)'));
--> doc.qty == 2|1|1
--> doc.country != "DE"|2|2
--> "1" in tags|NULL|NULL
--> has(extra.note)|1|1

-- A JSON Schema may describe the whole row.
CREATE VIRTUAL TABLE by_schema USING cel_filter(orders, id, doc, done, declarations='{
  "$schema": "http://json-schema.org/draft-07/schema#", "additionalProperties": {"type": "string"},
  "properties": {"doc": {"properties": {"country": {"enum": ["DE"]}}}}}');
SELECT id FROM by_schema('doc.country == "DE" && done');
--> 1
SELECT id FROM by_schema('doc.country == "de"');
--! doc.country is never "de"; did you mean 'DE'?

CREATE VIRTUAL TABLE routes USING cel_rules(name, declarations='{"customer": {"country": "string"}, "total": "double"}');
INSERT INTO routes(expr, name) VALUES ('customer.country == "DE"', 'german'), ('total > 100', 'large');
INSERT INTO routes(expr) VALUES ('total > 1'), ('customer.contry == "DE"');
--! no field 'contry' in customer; did you mean 'country'?
UPDATE routes SET expr = 'totl > 100' WHERE name = 'large';
--! undeclared variable 'totl'; did you mean 'total'?
SELECT count(*) FROM routes;
--> 2
SELECT name FROM routes('{"customer": {"country": "DE"}, "total": "500"}');
--> german

CREATE VIRTUAL TABLE bad USING cel_filter(orders, declarations='{"doc": {"a": "strng"}}');
--! the declaration of 'doc.a': unknown type 'strng'
CREATE VIRTUAL TABLE bad USING cel_rules(declarations='{"doc": ');
--! malformed JSON

.reopen
SELECT id FROM checked('doc.contry == "DE"');
--! no field 'contry'
INSERT INTO routes(expr) VALUES ('has(customer.contry)');
--! no field 'contry'

-- JSON in a column that has no type is still text to a function of text.
CREATE TABLE texts(id INTEGER PRIMARY KEY, doc TEXT);
INSERT INTO texts VALUES (1, '{"a": 1}');
CREATE VIRTUAL TABLE find_texts USING cel_filter(texts, declarations='{"doc": {"a": "int"}}');
SELECT id FROM find_texts('doc.contains("a") && doc.a == 1');
--> 1
SELECT id FROM find_texts('doc.b == 1');
--! no field 'b' in doc
