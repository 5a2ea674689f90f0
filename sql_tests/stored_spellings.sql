-- The types take what database drivers write.

CREATE TABLE cases(type, value);
CREATE VIEW outcomes AS
  SELECT type, quote(value), iif(cel_error('x', 'x:' || type, value) IS NULL, cel_json('x', 'x:' || type, value), 'refused')
  FROM cases;

-- Each of these is the same moment, to the type and to the function.
SELECT count(*), sum(cel_eval('t', 't:timestamp', column1) = '2026-03-02T10:00:00Z'),
       sum(cel_eval('timestamp(t)', 't:string', column1) = '2026-03-02T10:00:00Z')
FROM (VALUES
  ('2026-03-02T11:00:00+0100'), ('2026-03-02 12:00:00+02'), ('2026-03-02 06:30 -0330'), ('2026-03-02 10:00:00 UTC'),
  ('2026-03-02 10:00:00 GMT'), ('2026-03-02 10:00:00 +0000 UTC'), ('2026-03-02 11:00:00 +0100 CET m=+0.01'),
  ('2026-03-02 13:00:00 +0300 +03 m=-12.5'), ('2026-03-02 15:45:00 +0545 +0545'), ('2026/03/02 10:00'),
  ('  2026-03-02 10:00' || char(13, 10)));
--> 11|11|11

-- None of these is.
SELECT column1 FROM (VALUES
  ('20260302'), ('03/02/2026'), ('20260302100000'), ('177244560'), ('177244560012'), ('-177244560'), ('2026/03-02'), ('2026/02/30'),
  ('2026-03-02 10:00 CET'), ('2026-03-02 10:00+0160'), ('2026-03-02 10:00+2400'), ('2026-03-02 10:00+010'), ('2026-03-02 10:00+1'),
  ('2026-03-02 10:00:00+00 BC'), ('2026-03-02 10:00 +0100 CET m='), ('2026-03-02 10:00 +0100 CET and more'), (''), (x'01'))
WHERE cel_error('t', 't:timestamp', column1) IS NULL;

INSERT INTO cases VALUES
  ('bool', 't'), ('bool', 'F'), ('bool', 'tr'),
  ('timestamp', 253402300799), ('timestamp', 253402300800), ('timestamp', 9999999999999), ('timestamp', 10000000000000),
  ('timestamp', 1772445600123.0), ('timestamp', '1772445600'), ('timestamp', ' 1772445600123 '), ('timestamp', -86400000000),
  ('timestamp(ms)', -1), ('timestamp(ms)', '86400000'), ('timestamp(ms)', 1.5), ('timestamp(ms)', '2026-03-02'),
  ('timestamp(us)', 1772445600000001), ('timestamp(ns)', 1772445600000000001), ('timestamp(ms)', 9223372036854775807),
  ('timestamp(ns)', 1e300), ('list(timestamp(ms))', '[1000, null]'),
  ('duration', '01:30:00'), ('duration', '-100:00:00.5'), ('duration', '01:30'), ('duration', '1:60:00'),
  ('duration', '99999999999999999999:00:00'), ('duration(ms)', 1500), ('duration(us)', '-1500'), ('duration(ns)', '1h'),
  ('duration(ms)', 9223372036854775807),
  ('double', '12345678901234567.89'), ('double', '9007199254740993.00'), ('double', '9007199254740993');
SELECT * FROM outcomes;
--> bool|'t'|true
--> bool|'F'|false
--> bool|'tr'|refused
--> timestamp|253402300799|"9999-12-31T23:59:59Z"
--> timestamp|253402300800|"1978-01-11T21:31:40.8Z"
--> timestamp|9999999999999|"2286-11-20T17:46:39.999Z"
--> timestamp|10000000000000|refused
--> timestamp|1772445600123.0|"2026-03-02T10:00:00.123Z"
--> timestamp|'1772445600'|"2026-03-02T10:00:00Z"
--> timestamp|' 1772445600123 '|"2026-03-02T10:00:00.123Z"
--> timestamp|-86400000000|refused
--> timestamp(ms)|-1|"1969-12-31T23:59:59.999Z"
--> timestamp(ms)|'86400000'|"1970-01-02T00:00:00Z"
--> timestamp(ms)|1.5|"1970-01-01T00:00:00.0015Z"
--> timestamp(ms)|'2026-03-02'|"2026-03-02T00:00:00Z"
--> timestamp(us)|1772445600000001|"2026-03-02T10:00:00.000001Z"
--> timestamp(ns)|1772445600000000001|"2026-03-02T10:00:00.000000001Z"
--> timestamp(ms)|9223372036854775807|refused
--> timestamp(ns)|1.0e+300|refused
--> list(timestamp(ms))|'[1000, null]'|["1970-01-01T00:00:01Z",null]
--> duration|'01:30:00'|"5400s"
--> duration|'-100:00:00.5'|"-360000.5s"
--> duration|'01:30'|refused
--> duration|'1:60:00'|refused
--> duration|'99999999999999999999:00:00'|refused
--> duration(ms)|1500|"1.5s"
--> duration(us)|'-1500'|"-0.0015s"
--> duration(ns)|'1h'|"3600s"
--> duration(ms)|9223372036854775807|refused
--> double|'12345678901234567.89'|1.2345678901234568e+16
--> double|'9007199254740993.00'|9007199254740992.0
--> double|'9007199254740993'|refused

-- The checker knows a type with a unit as the type itself.
SELECT cel_eval('t + d > timestamp(1)', 't:timestamp(ms)', 1000, 'd:duration(us)', 1);
--> 1
SELECT cel_eval('t', 't:timestamp(days)', 1);
--! a unit is ms, us or ns
SELECT cel_eval('t', 't:duration(ms, us)', 1);
--! a unit is ms, us or ns
SELECT cel_eval('t', 't:list(ms)', 1);
--! unknown type 'ms'

-- timestamp() reads a double as Unix seconds.
SELECT cel_json('[timestamp(1772445600.123), timestamp(-0.25), timestamp(1e-12), timestamp(t / 1000.0)]', '{"t": 1772445600123}');
--> ["2026-03-02T10:00:00.123Z","1969-12-31T23:59:59.75Z","1970-01-01T00:00:00Z","2026-03-02T10:00:00.123Z"]

-- Whatever is out of range is told how to read milliseconds.
SELECT count(*), sum(column1 LIKE '%out of range%milliseconds%(ms)%') FROM (VALUES
  (cel_error('timestamp(t)', '{"t": 1772445600123}')), (cel_error('timestamp(t)', '{"t": 1772445600123.5}')),
  (cel_error('timestamp(0.0 / 0.0)')), (cel_error('t', 't:timestamp', 1772445600000000)), (cel_error('t', 't:timestamp', 1e15)),
  (cel_error('t', 't:timestamp', -86400000000)), (cel_error('d', 'd:duration', 86400000000)), (cel_error('d', 'd:duration', 1e30)));
--> 8|8

-- A misfit of any sort is an error only where it is used.
SELECT cel_eval('ok || x == null', 'ok', 1, 'x:json', '{bad'), cel_eval('ok || x == ""', 'ok', 1, 'x', CAST(x'ff' AS TEXT)),
       cel_eval('has(x)', 'x:int', 'abc'), cel_eval('let y = x; true ? 1 : y', 'x:int', 'abc');
--> 1|1|1|1
SELECT cel_eval('x.k', 'x:json', '{bad');
--! cel: the value of 'x':
SELECT cel_eval('[1].map(n, x, n)', 'x:bool', 'abc');
--! cel: the value of 'x': "abc" does not fit the type bool

-- Whole numbers.
SELECT cel_json('[math.round(n), math.floor(n), math.ceil(u), math.trunc(big), math.isNaN(n), math.isInf(n), math.isFinite(u)]',
                'n', -7, 'u:uint', 7, 'big', 9007199254740993);
--> [-7,-7,7,9007199254740993,false,false,true]
SELECT cel_json('[n % 3, 9u % n, "abcde".charAt(n), lists.range(n), [1, 2, 3, 4, 5].slice(n, 5), math.bitOr(n, 1), 1 + n]', '{"n": 4.0}');
--> [1,1,"e",[0,1,2,3],[5],5,5.0]
SELECT cel_try('n % 3', '{"n": 4.5}'), cel_try('lists.range(n)', '{"n": 1e30}'), cel_try('-dyn(1u)'), cel_try('dyn(1) + 1u'),
       cel_try('math.bitXor(dyn(1), 1u)'), cel_eval('timestamp(dyn(5u))');
--> NULL|NULL|NULL|NULL|NULL|1970-01-01T00:00:05Z
SELECT cel_json('[math.round(2.675, 2), math.round(-1.005, 2), math.round(9.995, 2), math.round(0.5, 0), math.round(0.04, 1), '
                || 'math.round(0.004, 1), math.round(1234.5, -2), math.round(0.1, 9223372036854775807), math.round(1e300, -9223372036854775808)]');
--> [2.68,-1.01,10.0,1.0,0.0,0.0,1200.0,0.1,0.0]
SELECT cel_json('[math.round(7, 2), math.round(-1250, -2), math.round(-1249, -2), math.round(15u, -1), math.round(5, -30), '
                || 'math.round(-9223372036854775808, 0), math.round(9223372036854775807, -18)]');
--> [7,-1300,-1200,20,0,-9223372036854775808,9000000000000000000]
SELECT cel_eval('math.round(9223372036854775807, -1)');
--! integer overflow
SELECT cel_eval('math.round(-9223372036854775807, -19)');
--! integer overflow
