-- The forms that a JSON document may take.

-- Numbers.
SELECT cel_json('n.map(x, [type(x), x])', '{"n": [-0, 9007199254740993, -9223372036854775808, 9223372036854775808,
  18446744073709551616, -9223372036854775809, 1.0, 1E2, 1e999, 1e-999]}');
--> [["int",0],["int",9007199254740993],["int",-9223372036854775808],["uint",9223372036854775808],["double",1.8446744073709552e+19],["double",-9.223372036854776e+18],["double",1.0],["double",100.0],["double","Infinity"],["double",0.0]]

-- JSON5, and what SQLite adds to it.
SELECT cel_json('v', '// note
  {v: [0x1F, -0xff, +1, .5, 5., 1.e1, Infinity, -inf, NaN, ''it\''s "so"'', "a\
b", "\x41\v\0",], /* more */ $k_é: 1, }');
--> [31,-255,1,0.5,5.0,10.0,"Infinity","-Infinity",null,"it's \"so\"","ab","A\u000b\u0000"]
SELECT cel_eval('size(a)', '{' || char(160, 8232) || '"a": "x' || char(10) || 'y"}');
--> 3

-- Order, duplicates and escapes.
SELECT cel_json('[m, size(m), m.b, m.map(k, k)]', '{"m": {"b": 1, "a": 2, "b": 3, "\u0061": 4}}');
--> [{"b":1,"a":2},2,1,["b","a"]]
SELECT cel_json('[a, b, c, d]', '{"a": "\ud83d\ude00", "b": "\ud83d", "c": "\ude00\ud83dx", "\u0064": "\/"}');
--> ["😀","�","��x","/"]
SELECT cel_eval('has(m[k])', '{"m": {"a":"b"}, "k": "a\":\"b"}');
--> 0

-- Marks, and text in a blob.
SELECT cel_eval('a', char(65279) || '{"a": 1}'), cel_eval('a', x'efbbbf7b2261223a327d'), cel_eval('a', CAST('{"a":10}' AS BLOB)),
       cel_eval('a', x'fffe7b0061003a002200e9003dd800de22007d00'), cel_eval('a', x'feff007b0061003a0034007d'),
       cel_eval('a', x'7b2261223a357d00');
--> 1|2|10|é😀|4|5

-- JSONB, on any host: {"a": [1, 2.5, "x\n"], "b": {"c": null}}, and then with wide headers.
SELECT cel_json('[a, b, size(a)]', x'cc131761ab133135322e3538785c6e17623c176300');
--> [[1,2.5,"x\n"],{"c":null},3]
SELECT cel_eval('a', x'fc000000000000000bd7000161e3000000023432');
--> 42

-- Damage in JSONB is met where it is read, and nothing absorbs it.
SELECT cel_eval('a', x'9c176113311762');
--! malformed JSONB: its header does not give its size
SELECT cel_eval('a', x'9c1761133117622b3731') AS intact;
--> 1
SELECT cel_eval('b[0] == 1 || true', x'9c1761133117622b3731');
--! malformed JSONB at byte 9
SELECT cel_try('b', x'9c1761133117622b3731'), cel_match('size(b) > 0', x'9c1761133117622b3731');
--> NULL|0
SELECT cel_eval('a', x'4c176117ff');
--! invalid UTF-8 in JSONB at byte 5

-- Malformed text is an error wherever it is.
SELECT substr(cel_error('a', column1), 6) FROM (VALUES
  ('{"a": 1, "b": [1, 2}'), ('{"a": 1} x'), ('{"a": 1, "é": 01}'), ('{"a": 1, "b": tru}'), ('{"a": 1, "b": "\q"}'),
  ('{"a": 1, "b": "x'), ('{"a": 1,, }'), ('{"a" 1}'), ('{"a": 1e}'), ('{"a": 1 /* '),
  (CAST(x'7b2261223a312c2262223a22c328227d' AS TEXT)), (x'fffe7b0000d87d00'), (x'fffe7b007d'));
--> malformed JSON at character 20: expected ',' or ']', found '}'
--> malformed JSON at character 10: expected the end, found 'x'
--> malformed JSON at character 15: expected a number without a leading zero, found '01}'
--> malformed JSON at character 15: expected a value, found 'tru}'
--> malformed JSON at character 16: expected a valid escape, found '\q"}'
--> malformed JSON at character 17: expected the string's closing quote, found the end
--> malformed JSON at character 9: expected a key, found ', }'
--> malformed JSON at character 6: expected ':', found '1}'
--> malformed JSON at character 9: expected an exponent, found '}'
--> malformed JSON at character 9: expected a comment that ends, found '/* '
--> invalid UTF-8 in JSON at byte 13
--> invalid UTF-16 in JSON at byte 5
--> invalid UTF-16 in JSON: it ends within a character
SELECT cel_eval('1', '');
--! malformed JSON at character 1: expected a value, found the end
SELECT cel_eval('true', '[1]');
--! the activation must be a JSON object, not list; give the value a name, as in 'name:json', value

-- Documents nest as deep as SQLite's.
SELECT length(cel_eval('x', 'x:json', printf('%.1000c%.1000c', '[', ']')));
--> 2000
SELECT cel_eval('size(x)', 'x:json', printf('%.1001c%.1001c', '[', ']'));
--! nests more than 1000 deep

-- A part of a document comes back minified, with one spelling for each number and escape, and with
-- the first of a repeated key.
SELECT cel_eval('a', '{"a": [ {"k": 1.50, "k": 2}, -0, 1e2, "\u00e9\/\n", {"x y": [ ]} ]}');
--> [{"k":1.5},0,100.0,"é/\n",{"x y":[]}]

.requires sqlite 3.45
SELECT cel_json('[a, b]', jsonb('{a: 0x10, b: [''x\n'', .5, 1e2]}'));
--> [16,["x\n",0.5,100.0]]
SELECT cel_eval('k', jsonb_object('k', 'a"\b')), cel_eval('k', jsonb_set('{}', '$.k', 'a"\b')), cel_eval('x', 'x:json', jsonb('"s"'));
--> a"\b|a"\b|s

-- An index finds the same item whether or not it is near the start, and however the text is spaced.
CREATE TABLE spaced AS SELECT '{"l": [' || gap || '"a\n",' || gap || '[1, [2]],' || gap || '{"k": [3]}, 4.5, null, true, "g", 7, 8, [9]]}' AS doc
FROM (SELECT '' AS gap UNION ALL SELECT printf('%60s', '') UNION ALL SELECT printf('%2000s', ''));
SELECT DISTINCT cel_json('[l[0], l[1][1][0], l[2].k[0], l[3], l[4], l[5], l[7], l[8], l[9][0], l[9][?1].hasValue()]', doc) FROM spaced;
--> ["a\n",2,3,4.5,null,true,7,8,9,false]
SELECT cel_eval('l[1][2]', doc) FROM spaced;
--! index 2 is out of range for a list of size 2
