-- What someone who knows SQL, and not CEL, is likely to write. Each message must lead to the fix.

SELECT cel_match('status = "paid"', '{}');
--! 1:8: '=' is not an operator; use '=='
SELECT cel_match('a > 1 AND b > 2', '{}');
--! 'AND' is not an operator; use '&&'
SELECT cel_match('a > 1 or b > 2', '{}');
--! 'or' is not an operator; use '||'
SELECT cel_match('a <> 1', '{}');
--! '<>' is not an operator; use '!='
SELECT cel_match('NOT paid', '{}');
--! use '!'
SELECT cel_match('NOT (a && b)', '{}');
--! no function 'NOT'; use '!'
SELECT cel_match('name LIKE "A%"', '{}');
--! found 'LIKE'; use s.contains("x"), s.startsWith("x") or s.matches(regex)
SELECT cel_match('name NOT LIKE "A%"', '{}');
--! use '!'
SELECT cel_match('coupon IS NULL', '{}');
--! use x == null or x != null, or has(x)
SELECT cel_match('n BETWEEN 1 AND 5', '{}');
--! write x >= low && x <= high
SELECT cel_match('n IN (1, 2)', '{}');
--! write x in [1, 2]
SELECT cel_match('n in (1, 2)', '{}');
--! write x in [1, 2]
SELECT cel_eval('CASE WHEN a THEN 1 ELSE 2 END', '{}');
--! write condition ? this : that
SELECT cel_match('WHERE a > 1', '{}');
--! give only the condition
SELECT cel_match('a > 1;', '{}');
--! only a script, which starts with 'let', has semicolons
SELECT cel_match('a > 1 -- only large ones', '{}');
--! a comment starts with //
SELECT cel_match('status == “paid”', '{}');
--! unexpected character '“'; use straight quotes
SELECT cel_match('name == ''O''''Hara''', '{}');
--! a quote within a string is written \'
SELECT cel_match('doc->>"a" == 1', '{}');
--! select a key with a dot
SELECT cel_match('$.a == 1', '{}');
--! name a key or a named value directly
SELECT cel_eval('first || " " || last', '{}');
--! '||' needs a bool, not string; join text with '+'
SELECT cel_eval('coalesce(a, 0)', '{}');
--! write x != null ? x : other, or m.?key.orValue(other)
SELECT cel_eval('LOWER(a)', '{}');
--! did you mean 'lower'?
SELECT cel_eval('abs(a)', '{}');
--! did you mean 'math.abs'?
SELECT cel_eval('math.abz(a)', '{}');
--! no function 'math.abz'; did you mean 'math.abs'?
SELECT cel_eval('CAST(a AS int)', '{}');
--! convert with int(x)
SELECT cel_eval('now() > a', '{}');
--! there is no clock, so pass 'now:timestamp', datetime('now')
SELECT cel_eval('substr(a, 2)', '{}');
--! write substr(string, int, int)
SELECT cel_eval('tags.exists(t == "a")', '{}');
--! write it as in [1, 2].exists(x, x > 1)
SELECT cel_eval('a.matches("\d+")', '{}');
--! unknown escape '\d'; double the backslash, or use a raw string
SELECT cel_eval('namespace == "a"', '{}');
--! write `namespace`
SELECT cel_eval('user?.name', '{}');
--! an optional field is written a.?b
SELECT cel_eval('1 < n < 5', '{}');
--! ranges are a < x && x < b

-- These compile, and go wrong on the row.
SELECT cel_eval('customer.emial', '{"customer": {"email": 1}}');
--! 1:10: no such key 'emial'; did you mean 'email'? If it may be missing, test with has() or use cel_try
SELECT cel_eval('Status == "paid"', '{"status": "paid"}');
--! no such variable 'Status'; did you mean 'status'?
SELECT cel_eval('status == paid', 'status', 'paid');
--! text needs quotes
SELECT cel_eval('a == NULL', '{"a": null}');
--! write null, in lower case
SELECT cel_eval('total > 100', '{"total": null}');
--! no overload for null > int; test for null first, as in x != null && x > 0
SELECT cel_eval('total > 100', '{"total": "250"}');
--! convert the text with int(x) or double(x)
SELECT cel_eval('at > timestamp("2024-01-01")', '{"at": "2024-03-02"}');
--! convert the text with timestamp(x)
SELECT cel_eval('timestamp(at)', '{"at": "03/02/2024"}');
--! is ambiguous; write it year first
SELECT cel_eval('"n" + n', '{"n": 1}');
--! with string(x) to join text
SELECT cel_eval('paid && true', 'paid', 2);
--! pass a 0 or 1 column as 'name:bool'
SELECT cel_eval('tags.contains("a")', '{"tags": ["a"]}');
--! use x in list
SELECT cel_eval('tags.length', '{"tags": []}');
--! use size(x)

-- Text that is not the JSON that its use needs.
SELECT cel_eval('doc.total', 'doc', '{"total": 1');
--! cannot select 'total' from string; if the text holds JSON, pass it as 'name:json'
SELECT cel_eval('tags.exists(t, t == "a")', 'tags', 'a, b');
--! exists() needs a list or a map, not string; if the text holds JSON, pass it as 'name:json'
SELECT cel_eval('"a" in tags', 'tags', 'a, b');
--! pass JSON as 'name:json'
SELECT cel_eval('doc.total', 'doc:string', '{"total": 1}');
--! cannot select 'total' from string; if the text holds JSON, pass it as 'name:json'

-- JSON that was encoded twice.
SELECT cel_eval('doc.total', 'doc:json', '"{\"total\": 1}"');
--! when a document is encoded twice, read it with json.decode(x)
SELECT cel_eval('tags.exists(t, t == "a")', '{"tags": "[\"a\"]"}');
--! read it with json.decode(x)
SELECT cel_eval('"a" in tags', '{"tags": "[\"a\"]"}');
--! read JSON with json.decode(x)
SELECT cel_eval('doc.total', 'doc', '"{\"total\": 1}"');
--! it was encoded twice, so write json.decode(json.decode(x))
SELECT cel_eval('total', '"{\"total\": 1}"');
--! as it was encoded twice, write json.decode(name)

-- Arguments in the wrong order.
SELECT cel_match('{"a": 2}', 'a > 1');
--! the expression comes first, and then the document
SELECT cel_eval('{"a": 2}', 'a > 1');
--! the expression comes first, and then the document
SELECT cel_eval('x + 1', 5, 'x');
--! argument 2 must be a name, as text; the arguments are (expr [, activation] [, name, value]...)
SELECT cel_eval('x + a', 'x', 1, '{"a": 1}');
--! argument 3 must be a name
SELECT cel_eval('size(x)', 'some text');
--! any other value needs a name, as in 'x', value

-- The excerpt is short, and the caret is under the place, however wide the characters.
SELECT cel_eval('"日本語é" == a	&& b = 1');
--! 1:18: '=' is not an operator; use '=='
--!   "日本語é" == a && b = 1
--!                       ^
SELECT cel_eval('true &&' || char(13, 10) || replace(printf('%.40c', '@'), '@', 'a && ') || 'b = 1' || replace(printf('%.40c', '@'), '@', ' && c'));
--! 2:203: '=' is not an operator; use '=='
--!   ...&& a && a && a && a && a && a && a && a && a && b = 1 && c && c && c && c &&...
--!                                                        ^
