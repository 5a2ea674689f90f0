-- The argument list, and how each function treats NULL and errors.

SELECT cel_eval('6 * 7'), cel_eval('a.b', '{"a": {"b": 2}}'), cel_eval('x - y', 'x', 5, 'y', 1.5);
--> 42|2|3.5

-- A named value hides a key, and a dotted name is one variable.
SELECT cel_eval('[a, b]', '{"a": 1, "b": 2}', 'b', 9);
--> [1,9]
SELECT cel_eval('[user.age, user.name, has(user.age)]', '{"user": {"name": "Ada"}}', 'user.age', 36);
--> [36,"Ada",true]
SELECT cel_eval('`unit price` * 2', '`unit price`:double', 4), cel_eval('`a-b`', 'a-b', 1);
--> 8.0|1

-- The expression may be stored in a blob.
SELECT cel_eval(CAST('1 + 1' AS BLOB));
--> 2

SELECT cel_eval(NULL), cel_try(NULL), cel_json(NULL), cel_error(NULL), cel_explain(NULL), cel_match(NULL);
--> NULL|NULL|NULL|NULL|NULL|0
SELECT cel_eval('1', NULL), cel_try('1', NULL), cel_json('1', NULL), cel_error('a', NULL),
       cel_explain('1', NULL), cel_match('true', NULL);
--> NULL|NULL|NULL|NULL|NULL|0

-- Row errors.
CREATE TABLE faults(expr, doc);
INSERT INTO faults VALUES
  ('a.b', '{"a": {}}'), ('a', '{}'), ('a < 1', '{"a": "x"}'), ('a * a > 0', '{"a": 9999999999}'),
  ('1 / 0 > 0', '{}'), ('true', '{"a": '), ('true', '[]'), ('true', 5), ('a[3]', '{"a": []}');
SELECT count(*), count(cel_try(expr, doc)), sum(cel_match(expr, doc)), count(cel_error(expr, doc)) FROM faults;
--> 9|0|0|9
SELECT cel_eval('a.b', '{"a": {}}');
--! cel: 1:3: no such key 'b'; if it may be missing, test with has() or use cel_try
--!   a.b
--!     ^
SELECT cel_json('1 / 0');
--! 1:3: division by zero
SELECT cel_error('1 + 1'), cel_error('1 % 0');
--> NULL|cel: 1:3: modulus by zero
-->   1 % 0
-->     ^

-- A match is true, and only true.
SELECT cel_match('true'), cel_match('false'), cel_match('null'), cel_match('a.?b', '{"a": {"b": true}}'),
       cel_match('a.?b', '{"a": {}}');
--> 1|0|0|1|0
SELECT cel_match('a', '{"a": 1}');
--! a match needs a bool, not int

-- Every function raises what is not the row's fault, even for a NULL activation.
SELECT cel_try('1 +');
--! 1:4: expected a value, found the end
SELECT cel_match('nothing(1)', NULL);
--! no function 'nothing'
SELECT cel_error('1 + "a"');
--! no overload for int + string
SELECT cel_try('a.matches("(")', '{}');
--! 1:11: bad regex '(': missing )
SELECT cel_try('a.matches(p)', '{"a": "x", "p": "("}');
--> NULL
SELECT cel_try();
--! there is no expression
SELECT cel_try('1', 'a b', 1);
--! bad name 'a b'
SELECT cel_try('1', '', 1);
--! bad name ''
SELECT cel_try('1', 'x:', 1);
--! bad name 'x:'
SELECT cel_try('1', NULL, 1);
--! argument 2 must be a name
SELECT cel_try('1', 'x', 1, 'x:int', 2);
--! the name 'x' is given twice
SELECT cel_try('1', 'x:timestmap', 1);
--! unknown type 'timestmap'; did you mean 'timestamp'?
SELECT cel_try('1', 'x:list<int>', '[]');
--! containers are written list(T) and map(K, V)
SELECT cel_try('1', 'x:map(double, int)', '{}');
--! a map's key must be

-- The expression, or a name, may change from row to row while the other stays.
CREATE TABLE numbers AS SELECT value AS n FROM cel_each('lists.range(40)');
SELECT sum(cel_eval('x + ' || (n / 10), 'x', n)) FROM numbers;
--> 840
SELECT sum(cel_eval('has(x) ? 1 : 100', iif(n < 30, 'x', 'y'), n)) FROM numbers;
--> 1030
SELECT group_concat(DISTINCT cel_eval('type(x)', iif(n < 20, 'x:int', 'x:string'), n)) FROM numbers;
--> int,string

-- Calls within calls, and several documents in one call.
SELECT cel_eval('a + b.n + c.n', cel_json('{"a": x * 2}', 'x', 4), 'b:json', '{"n": 1}', 'c:json', '{"n": 20}');
--> 29

-- Documents of one length, one after another, are not taken for each other.
SELECT cel_eval('a', column1), cel_eval('a', column1) FROM (VALUES ('{"a":1}'), ('{"a":2}'), ('{"b":3,"a":4}'));
--> 1|1
--> 2|2
--> 4|4
SELECT cel_try('a', column1) FROM (VALUES ('{"a":1}'), ('{"a":1]'), ('{"a":1]'), ('{"a":1}'));
--> 1
--> NULL
--> NULL
--> 1
SELECT cel_eval(column1, '{"a": "x\ny"}') FROM (VALUES ('size(a)'), ('size("zz" + string(size(a)) + a)'), ('a.split("\n")[1]'));
--> 3
--> 6
--> y
