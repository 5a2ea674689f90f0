-- cel_valid and cel_check.

SELECT cel_valid('a + b'), cel_valid('a +'), cel_valid(''), cel_valid('1 + "a"'), cel_valid('a.matches("[")'),
       cel_valid('1 / 0'), cel_valid(NULL), cel_check(NULL);
--> 1|0|0|0|0|1|NULL|NULL
SELECT cel_valid('age > 1', '{"age": "int"}'), cel_valid('age > "1"', '{"age": "int"}'), cel_valid('b', '{"age": "int"}'),
       cel_valid('has(b)', '{}'), cel_valid('b', NULL), cel_valid('a.b + 1', '{"a.b": "int"}');
--> 1|0|0|0|1|1

SELECT cel_check('z.exists(x, x > a) && has(m)');
--> {"ok":true,"type":"bool","variables":["a","m","z"],"errors":[]}
SELECT cel_check('tags.map(t, {t: at})', '{"tags": "list(string)", "at": "timestamp", "unused": "json"}');
--> {"ok":true,"type":"list(map(string, timestamp))","variables":["at","tags"],"errors":[]}

-- Locals, namespaces and types are not variables, but a key that is named like a type is.
SELECT cel_check(column1) -> 'variables' FROM (VALUES
  ('let a = b; math.abs(a)'), ('type(x) == string || type(x) in [int, double]'), ('type == "push"'),
  ('m.map(k, v, v + 1)'), ('type(x) == google.protobuf.Timestamp'), ('`a"b`'));
--> ["b"]
--> ["x"]
--> ["type"]
--> ["m"]
--> ["x"]
--> ["a\"b"]

-- Several errors at once. Columns count characters.
SELECT value ->> 'line', value ->> 'column', value ->> 'message'
FROM json_each(cel_check('"é" + agee > 1 &&
  name.startswith("a") && age.size() > 0', '{"age": "int", "name": "string"}'), '$.errors');
--> 1|7|undeclared variable 'agee'; did you mean 'age'?
--> 1|12|no overload for string > int; convert the text with int(x) or double(x)
--> 2|8|no function 'startswith' on string; did you mean 'startsWith'?
--> 2|31|no overload for int.size(); write string.size() or list(A).size() or map(K, V).size() or bytes.size()
SELECT cel_check('a = 1 AND b <> 2');
--> {"ok":false,"type":null,"variables":[],"errors":[{"message":"'=' is not an operator; use '=='","line":1,"column":3},{"message":"'AND' is not an operator; use '&&'","line":1,"column":7},{"message":"'<>' is not an operator; use '!='","line":1,"column":13}]}
SELECT json_type(json_array(cel_check('1')), '$[0]'), json_valid(cel_check(CAST(x'2222ff' AS TEXT)));
--> object|1

-- Bad declarations are the caller's fault.
SELECT cel_valid('1', '["age"]');
--! declarations must be a JSON object such as {"age": "int"}, not list
SELECT cel_valid('1', '{"age": 3}');
--! 'age' has no type's name
SELECT cel_check('1', '{"age": ');
--! malformed JSON at character 9
SELECT cel_valid('1', '{"age": "integer"}');
--! unknown type 'integer'
