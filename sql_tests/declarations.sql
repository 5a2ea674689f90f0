-- Nested declarations. JSON Schema is in json_schema.sql, and flat declarations in checking.sql.

CREATE TABLE d AS SELECT '{
  "customer": {"country": "string", "vip": "bool", "address": {"zip": "string"}, "e-mail": "string"},
  "items": [{"sku": "string", "qty": "int", "price": "double", "tags": ["string"]}],
  "meta": {"created": "timestamp", "counts": "map(string, int)", "extra": "json", "open": {}, "any": []},
  "now": "timestamp", "limit": "int"}' AS declarations;
-- Gives the rule's type, or each of its errors.
CREATE TABLE rules(rule);
CREATE VIEW verdicts AS
SELECT coalesce(error.value ->> 'message', cel_check(rule, declarations) ->> 'type') AS verdict
FROM rules, d LEFT JOIN json_each(cel_check(rule, declarations), '$.errors') AS error
ORDER BY rules.rowid, error.key;

SELECT cel_check('customer.contry == "DE"', declarations) FROM d;
--> {"ok":false,"type":null,"variables":[],"errors":[{"message":"no field 'contry' in customer; did you mean 'country'?","line":1,"column":10}]}
SELECT cel_check('items.exists(i, i.qty > limit) && customer.vip', declarations) FROM d;
--> {"ok":true,"type":"bool","variables":["customer","items","limit"],"errors":[]}

-- The type follows the declarations.
INSERT INTO rules VALUES
  ('customer.address.zip'), ('items[0].qty * 2'), ('items[0].qty * items[0].price'), ('items.map(i, i.tags)'),
  ('items.map(i, i.qty).sum()'), ('customer.?country'), ('items.first().sku.orValue("")'),
  ('items.transformMap(n, i, i.sku)'), ('meta.counts.anything'), ('meta.extra.a.b'), ('meta.open.a'),
  ('meta.any[0].a'), ('items.map(i, ip(i.sku))'), ('customer'), ('{"a": [items[0].qty]}');
SELECT * FROM verdicts;
--> string
--> int
--> double
--> list(list(string))
--> int
--> optional(string)
--> string
--> map(int, string)
--> int
--> dyn
--> dyn
--> dyn
--> list(net.IP)
--> map(string, dyn)
--> map(string, list(int))

-- An unknown field is found however it is reached.
SELECT column1 FROM (VALUES
  ('has(customer.contry)'), ('customer.?contry'), ('customer.has(contry)'), ('customer["contry"]'),
  ('customer[?"contry"]'), ('has(customer["contry"])'), ('customer.?address.zpi'), ('items[0].skuu'),
  ('items[?0].skuu'), ('items.all(i, i.skuu == "")'), ('items.all(n, i, i.skuu == "")'),
  ('items.filter(i, i.qty > 0)[0].skuu'), ('items.filter(n, i, n > 0)[0].skuu'), ('items.map(i, i)[0].skuu'),
  ('items.map(i, i.skuu == "", 1)'), ('items.sortBy(i, i.qty)[0].skuu'), ('items.reverse()[0].skuu'),
  ('(items + items)[0].skuu'), ('(items + [])[0].skuu'), ('items.first().optMap(i, i.skuu)'),
  ('items.first().optFlatMap(i, optional.of(i)).skuu'), ('items.reduce(i, n, 0, n + i.qyt)'),
  ('items.reduce(i, n, customer.contry, n)'), ('let c = customer; c.contry'), ('cel.bind(c, customer, c.contry)'),
  ('(limit > 0 ? customer : null).contry'), ('[customer].exists(c, c.contry == "")'), ('{"c": customer}.c.contry'),
  ('[?customer.?address][0].zpi'), ('customer.?address.orValue({}).zpi'), ('f"${customer.contry}"'),
  ('{"c": customer}.map(k, v, v.contry)'), ('customer.filter(k, v, true).contry'), ('1 + 2 + customer.contry')), d
WHERE cel_check(column1, declarations) ->> '$.errors[0].message' LIKE 'no field %; did you mean %' IS NOT TRUE;

DELETE FROM rules;
INSERT INTO rules VALUES
  ('customer.name'), ('custmer.country'), ('items.exists(i, i.qty > "5")'), ('items[0].qty == "5"'),
  ('items.sku'), ('customer.country.code'), ('customer.country && true'), ('items[0].qty.all(x, true)'),
  ('items.filter(i, i.qty)'), ('items["a"]'), ('customer[0]'), ('1 in items[0].tags'), ('"a" in customer.country'),
  ('items.map(i, i.sku).sum()'), ('customer.vip.startsWith("a")'), ('[?customer.vip]'), ('customer.?vip == true'),
  ('meta.created > now'), ('items.map(i, v, v.qty)');
SELECT substr(verdict, 1, instr(verdict || ';', ';') - 1) FROM verdicts;
--> no field 'name' in customer
--> undeclared variable 'custmer'
--> no overload for int > string
--> no overload for int == string
--> cannot select 'sku' from list(map(string, dyn))
--> cannot select 'code' from string
--> '&&' needs a bool, not string
--> all() needs a list or a map, not int
--> the condition needs a bool, not int
--> no overload for list(map(string, dyn))[string]
--> no overload for map(string, dyn)[int]
--> no overload for int in list(string)
--> no overload for string in string
--> no overload for list(string).sum()
--> no overload for bool.startsWith(string)
--> expected an optional, not bool
--> no overload for optional(dyn) == bool
--> no overload for string > timestamp
--> undeclared variable 'v'

-- The advice suits a value within a document. Each mistake is reported once, beside the checker's own.
DELETE FROM rules;
INSERT INTO rules VALUES ('customer.name'), ('meta.created > now'), ('customer.country.code'),
  ('customer.contry.size() > agee && customer.country % "a" == 1 && -customer.vip > 1');
SELECT * FROM verdicts;
--> no field 'name' in customer; it has 'address', 'country', 'e-mail' and 'vip'
--> no overload for string > timestamp; convert the text with timestamp(x)
--> cannot select 'code' from string; if the text holds JSON, read it with json.decode(x)
--> no field 'contry' in customer; did you mean 'country'?
--> undeclared variable 'agee'
--> no overload for dyn % string
--> no overload for -bool
SELECT json_array_length(cel_check(group_concat('customer.x', ' || '), declarations), '$.errors')
FROM d, cel_each('lists.range(30)');
--> 20

-- What could work is accepted. An object is still a map, and a document chooses its kinds of number.
SELECT column1 FROM (VALUES
  ('size(customer) > 1'), ('"country" in customer'), ('"other" in customer'), ('customer["e-mail"].contains("@")'),
  ('customer[items[0].sku] == true'), ('customer.exists(k, k.startsWith("a"))'), ('customer.all(k, v, v != "")'),
  ('customer.map(k, v, v == true).vip'), ('customer == {"country": "DE"}'),
  ('items[0].price % 2 == 0'), ('items[0].qty == 1.0'), ('items[0].qty + 1u > 0'), ('items[items[0].price].sku == ""'),
  ('customer.country != null'), ('timestamp(meta.created) < now'), ('meta.created.getFullYear() == 2026'),
  ('dyn(customer).other'), ('(customer.vip ? customer.country : items[0].qty) == 1'),
  ('customer.?vip.orValue("unknown") == "unknown"'), ('(items + [1]).exists(x, x == 1)'),
  ('items[0].qty in [1, "1"]'), ('items.reduce(i, all, {}, i).other'), ('json.decode(customer.country).code')), d
WHERE NOT cel_valid(column1, declarations);

-- A variable may be described by a JSON Schema, and a field may be called $schema.
SELECT cel_valid('doc.a > 1', column1), cel_valid('doc.b > 1', column1) FROM (VALUES
  ('{"doc": {"$schema": "https://json-schema.org/draft/2020-12/schema", "$ref": "#/$defs/d",
             "$defs": {"d": {"properties": {"a": {"type": "number"}}}}}}'),
  ('{"doc": {"$schema": "draft7", "properties": {"a": {}}}}'),
  ('{"doc": {"$schema": "string", "a": "int"}}'),
  ('{"$schema": "string", "doc": {"a": "int"}}'));
--> 1|0
--> 1|0
--> 1|0
--> 1|0

-- Declarations take every form of JSON, and do not depend on those that came before.
SELECT cel_valid('a.b > 1', column1) FROM (VALUES
  ('{a: {b: ''int'',}, /* JSON5 */}'), ('{"a": {"b": "string"}}'), (CAST('{"a": {"b": "int"}}' AS BLOB)),
  (x'9c17616c176237696e74'), ('{"a": {"b": "string"}}'));
--> 1
--> 0
--> 1
--> 1
--> 0
SELECT cel_config('cache_bytes', 0), cel_valid('a.b', '{"a": {"b": "int"}}'), cel_valid('a.b', '{"a": {"c": "int"}}');
--> 0|1|0

SELECT cel_valid('1', '{"a": {"b": [{"c": 3}]}}');
--! but 'a.b[0].c' has no type's name
SELECT cel_valid('1', '{"a": {"b": "strng"}}');
--! the declaration of 'a.b': unknown type 'strng'; did you mean 'string'?
SELECT cel_valid('1', '{"a": ["int", "string"]}');
--! 'a' is a list of several types; give one, as in ["string"]
SELECT cel_valid('1', '{"type": "object", "properties": {"a": {"type": "string"}}}');
--! If this is a JSON Schema, it needs its "$schema" key
SELECT cel_valid('1', json_object('doc', '{"a": "int"}'));
--! is JSON within a string; pass it to json_object() as json(x)
SELECT cel_valid('1', '{"a":' || printf('%.300c', '[') || printf('%.300c', ']') || '}');
--! declarations nest more than 200 deep
