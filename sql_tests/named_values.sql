-- How SQL values become CEL values.

SELECT cel_json('[type(a), type(b), type(c), type(d), type(e)]', 'a', 1, 'b', 1.0, 'c', '1', 'd', x'31', 'e', NULL);
--> ["int","double","string","bytes","null_type"]
SELECT cel_json('[a, b, c, d]', 'a', json('[1]'), 'b', '[1]', 'c', json_quote('x'), 'd', '{"k": {"n": 2}}' -> 'k');
--> [[1],"[1]","x",{"n":2}]
SELECT cel_json('[size(a), size(b), size(c)]', 'a', '', 'b', x'', 'c', char(97, 0, 98));
--> [0,0,3]
SELECT cel_eval('a', 'a', CAST(x'61ff' AS TEXT));
--! the value of 'a': invalid UTF-8 in b"a\xff"

CREATE TABLE cases(type, value);
CREATE VIEW outcomes AS
  SELECT type, quote(value), iif(cel_error('x', 'x:' || type, value) IS NULL, cel_json('x', 'x:' || type, value), 'refused')
  FROM cases;

INSERT INTO cases VALUES
  ('json', '{"a": [1]}'), ('json', '"text"'), ('json', 'text'), ('json', 7), ('json', 0.5), ('json', 'null'),
  ('bool', 0), ('bool', 1), ('bool', 2), ('bool', 'TRUE'), ('bool', 'False'), ('bool', 'yes'), ('bool', x'01'),
  ('int', 3.0), ('int', 3.5), ('int', ' -12 '), ('int', '1e3'), ('int', '9007199254740993.0'), ('int', '12abc'),
  ('int', '9223372036854775808'), ('int', '-9223372036854775809'), ('int', '1.00000000000000000001'), ('int', ''),
  ('int', '9007199254740993e0'), ('int', '1e-400'), ('int', '0e5'), ('int', '-1.25e18'), ('int', '1200e-2'),
  ('int', '1201e-2'), ('int', '.05e2'), ('int', '1e-99999999999999999999'), ('int', '1e300'), ('uint', '-0.0'),
  ('double', '1e23'), ('double', '-18446744073709551616.0'), ('double', '90071992547409930000001'),
  ('uint', 5), ('uint', -1), ('uint', '18446744073709551615'), ('uint', '18446744073709551616'),
  ('double', 2), ('double', '2.5'), ('double', 9007199254740993), ('double', 'NaN'), ('double', '0x10'),
  ('string', 12), ('string', 2.0), ('string', x'c3a9'), ('string', x'ff'), ('bytes', 'é'), ('bytes', 1);
SELECT * FROM outcomes;
--> json|'{"a": [1]}'|{"a":[1]}
--> json|'"text"'|"text"
--> json|'text'|refused
--> json|7|7
--> json|0.5|0.5
--> json|'null'|null
--> bool|0|false
--> bool|1|true
--> bool|2|refused
--> bool|'TRUE'|true
--> bool|'False'|false
--> bool|'yes'|refused
--> bool|X'01'|refused
--> int|3.0|3
--> int|3.5|refused
--> int|' -12 '|-12
--> int|'1e3'|1000
--> int|'9007199254740993.0'|9007199254740993
--> int|'12abc'|refused
--> int|'9223372036854775808'|refused
--> int|'-9223372036854775809'|refused
--> int|'1.00000000000000000001'|refused
--> int|''|refused
--> int|'9007199254740993e0'|9007199254740993
--> int|'1e-400'|refused
--> int|'0e5'|0
--> int|'-1.25e18'|-1250000000000000000
--> int|'1200e-2'|12
--> int|'1201e-2'|refused
--> int|'.05e2'|5
--> int|'1e-99999999999999999999'|refused
--> int|'1e300'|refused
--> uint|'-0.0'|0
--> double|'1e23'|1e+23
--> double|'-18446744073709551616.0'|-1.8446744073709552e+19
--> double|'90071992547409930000001'|refused
--> uint|5|5
--> uint|-1|refused
--> uint|'18446744073709551615'|18446744073709551615
--> uint|'18446744073709551616'|refused
--> double|2|2.0
--> double|'2.5'|2.5
--> double|9007199254740993|refused
--> double|'NaN'|refused
--> double|'0x10'|refused
--> string|12|"12"
--> string|2.0|"2.0"
--> string|X'C3A9'|"é"
--> string|X'FF'|refused
--> bytes|'é'|"w6k="
--> bytes|1|refused

DELETE FROM cases;
INSERT INTO cases VALUES
  ('timestamp', '2024-03-02'), ('timestamp', '2024-03-02 10:00+02:00'), ('timestamp', '03/02/2024'),
  ('timestamp', 86400), ('timestamp', 2460371.75), ('timestamp', 1709373600.25), ('timestamp', -0.5),
  ('timestamp', 1709373600000), ('timestamp', 1.5),
  ('duration', '1d2h'), ('duration', 90), ('duration', -1.5), ('duration', '90'), ('duration', 10000000000),
  ('list(int)', '[1, "2", 3.0, null]'), ('list(int)', '[1.5]'), ('list(int)', '{}'), ('list', '[1, "a"]'),
  ('list(timestamp)', '["2024-03-02", 0]'), ('list(list(bool))', '[[1, true, "false"]]'),
  ('map(string, double)', '{"a": 1}'), ('map(int, string)', '{"1": 2}'), ('map(int, int)', '{"1": 1, "01": 2}'),
  ('map(int, int)', '{"a": 1}'), ('map(string, json)', '{"a": [1]}'), ('map(string, int)', '[]');
SELECT * FROM outcomes;
--> timestamp|'2024-03-02'|"2024-03-02T00:00:00Z"
--> timestamp|'2024-03-02 10:00+02:00'|"2024-03-02T08:00:00Z"
--> timestamp|'03/02/2024'|refused
--> timestamp|86400|"1970-01-02T00:00:00Z"
--> timestamp|2460371.75|"2024-03-02T06:00:00Z"
--> timestamp|1709373600.25|"2024-03-02T10:00:00.25Z"
--> timestamp|-0.5|"1969-12-31T23:59:59.5Z"
--> timestamp|1709373600000|"2024-03-02T10:00:00Z"
--> timestamp|1.5|refused
--> duration|'1d2h'|"93600s"
--> duration|90|"90s"
--> duration|-1.5|"-1.5s"
--> duration|'90'|"90s"
--> duration|10000000000|refused
--> list(int)|'[1, "2", 3.0, null]'|[1,2,3,null]
--> list(int)|'[1.5]'|refused
--> list(int)|'{}'|refused
--> list|'[1, "a"]'|[1,"a"]
--> list(timestamp)|'["2024-03-02", 0]'|["2024-03-02T00:00:00Z","1970-01-01T00:00:00Z"]
--> list(list(bool))|'[[1, true, "false"]]'|[[true,true,false]]
--> map(string, double)|'{"a": 1}'|{"a":1.0}
--> map(int, string)|'{"1": 2}'|{"1":"2"}
--> map(int, int)|'{"1": 1, "01": 2}'|refused
--> map(int, int)|'{"a": 1}'|refused
--> map(string, json)|'{"a": [1]}'|{"a":[1]}
--> map(string, int)|'[]'|refused

-- NULL is null under every type, and a static type does not make the evaluator trust it.
SELECT count(*), sum(cel_eval('x == null', 'x:' || type, NULL)) FROM (SELECT DISTINCT type FROM cases);
--> 11|11
SELECT cel_eval('x + 1', 'x:int', NULL);
--! no overload for null + int; test for null first

-- A REAL is read as SQLite's 'auto' modifier reads it.
SELECT cel_eval('x', 'x:timestamp', julianday('2024-03-02 10:00:00.123'));
--> 2024-03-02T10:00:00.123Z

-- A declared type is known to the checker.
SELECT cel_try('x.size()', 'x:int', 1);
--! no overload for int.size()

-- A misfit is an error where it is used.
SELECT cel_eval('x > 0 || true', 'x:int', 'abc');
--> 1
SELECT cel_eval('false || x > 0', 'x:int', 'abc');
--! cel: the value of 'x': "abc" does not fit the type int
SELECT cel_eval('y', 'x:int', 'abc', 'y', 1);
--> 1
