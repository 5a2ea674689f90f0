-- How CEL values become SQL values and JSON.

SELECT column1, typeof(cel_eval(column1)), cel_eval(column1), cel_json(column1) FROM (VALUES
  ('null'), ('optional.none()'), ('optional.of(optional.of(3))'), ('true'), ('-5'), ('5u'), ('9223372036854775808u'),
  ('2.0'), ('0.0 / 0.0'), ('""'), ('"é\n\"".substring(0, 1)'), ('b""'), ('b"\x00\xff"'),
  ('timestamp("2024-03-02T10:00:00.120+01:00")'), ('duration("1.5s")'), ('duration("-1ns")'), ('type([])'),
  ('ip("::1")'), ('cidr("10.0.0.0/8")'), ('[]'), ('{"b": [optional.none()], "a": {}}'), ('{1: 2, true: 3, 4u: 5}'));
--> null|null|NULL|null
--> optional.none()|null|NULL|null
--> optional.of(optional.of(3))|integer|3|3
--> true|integer|1|true
--> -5|integer|-5|-5
--> 5u|integer|5|5
--> 9223372036854775808u|text|9223372036854775808|9223372036854775808
--> 2.0|real|2.0|2.0
--> 0.0 / 0.0|null|NULL|"NaN"
--> ""|text||""
--> "é\n\"".substring(0, 1)|text|é|"é"
--> b""|blob|x''|""
--> b"\x00\xff"|blob|x'00ff'|"AP8="
--> timestamp("2024-03-02T10:00:00.120+01:00")|text|2024-03-02T09:00:00.12Z|"2024-03-02T09:00:00.12Z"
--> duration("1.5s")|text|1.5s|"1.5s"
--> duration("-1ns")|text|-0.000000001s|"-0.000000001s"
--> type([])|text|list|"list"
--> ip("::1")|text|::1|"::1"
--> cidr("10.0.0.0/8")|text|10.0.0.0/8|"10.0.0.0/8"
--> []|text|[]|[]
--> {"b": [optional.none()], "a": {}}|text|{"b":[null],"a":{}}|{"b":[null],"a":{}}
--> {1: 2, true: 3, 4u: 5}|text|{"1":2,"true":3,"4":5}|{"1":2,"true":3,"4":5}

SELECT cel_eval('1.0 / 0.0') > 1e308, cel_json('[1.0 / 0.0, -1.0 / 0.0, -0.0, 0.1 + 0.2, 1e15, 1e16, 1e-5, 5e-324]');
--> 1|["Infinity","-Infinity",-0.0,0.30000000000000004,1000000000000000.0,1e+16,1e-05,5e-324]

-- Text stays text within JSON.
SELECT cel_json('{s: s}', 's', 'a"\' || char(0, 8, 10, 31));
--> {"a\"\\\u0000\b\n\u001f":"a\"\\\u0000\b\n\u001f"}
SELECT hex(cel_eval('"a\x00b"'));
--> 610062

-- Lists, maps and cel_json have the JSON subtype, and a string never does.
SELECT json_array(cel_eval('[1]'), cel_try('{"a": 1}'), cel_json('"x"'), cel_eval('"[1]"'), cel_eval('optional.of([2])'));
--> [[1],{"a":1},"x","[1]",[2]]
SELECT json_array(cel_eval(column1)) FROM (VALUES ('[1]'), ('"[1]"'));
--> [[1]]
--> ["[1]"]

-- Keys that print alike are a row error.
SELECT cel_eval('{1: "a", "1": "b"}');
--! the map keys 1 and "1" are the same in JSON
SELECT cel_try('[{"true": 1, true: 2}]'), cel_error('{1: 1, "1": 2}') IS NOT NULL, cel_eval('size({1: 1, "1": 2})');
--> NULL|1|2
