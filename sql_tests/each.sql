-- cel_each.

SELECT * FROM cel_each('[1, "a", null, [2], true, b"x", optional.of(0.5), timestamp(0)]');
--> 0|1|int
--> 1|a|string
--> 2|NULL|null_type
--> 3|[2]|list
--> 4|1|bool
--> 5|x'78'|bytes
--> 6|0.5|double
--> 7|1970-01-01T00:00:00Z|google.protobuf.Timestamp
SELECT key, typeof(key), value FROM cel_each('{"b": 1, 2: {"c": 3}}');
--> b|text|1
--> 2|integer|{"c":3}
SELECT * FROM cel_each('x + 1', 'x', 1);
--> NULL|2|int
SELECT * FROM cel_each('optional.of([7])');
--> 0|7|int
SELECT json_group_array(value) FROM cel_each('[[1], "[1]"]');
--> [[1],"[1]"]

-- No rows.
SELECT * FROM cel_each('null');
SELECT * FROM cel_each('optional.none()');
SELECT * FROM cel_each('[]');
SELECT * FROM cel_each(NULL);
SELECT * FROM cel_each('[1]', NULL);

SELECT * FROM cel_each('xs', '{}');
--! no such variable 'xs'
SELECT * FROM cel_each('[');
--! expected a value
SELECT * FROM cel_each;
--! there is no expression

-- As a correlated join, in any order, within itself, and beside other calls.
CREATE TABLE orders(id, doc);
INSERT INTO orders VALUES (1, '{"items": [{"n": [1, 2]}, {"n": [3]}]}'), (2, '{"items": []}'), (3, '{"items": [{"n": [4]}]}');
SELECT id, item.key, n.value, cel_eval('size(items)', doc)
FROM cel_each('n', item.value) AS n, orders, cel_each('items', doc) AS item ORDER BY 3;
--> 1|0|1|2
--> 1|0|2|2
--> 1|1|3|2
--> 3|0|4|1
SELECT id, count(key) FROM orders LEFT JOIN cel_each('items', doc) GROUP BY id;
--> 1|2
--> 2|0
--> 3|1
SELECT value FROM cel_each('[5, 6, 7]') WHERE key = 0 OR value = 7;
--> 5
--> 7

-- Sixteen named values, and no more.
SELECT value FROM cel_each('[z + a + h + i[0] + p]', '{"z": 1000}', 'a', 1, 'b', NULL, 'c', 3, 'd', 4, 'e', 5, 'f', 6, 'g', 7, 'h', 8,
                           'i', json('[9]'), 'j', 10, 'k', 11, 'l', 12, 'm', 13, 'n', 14, 'o', 15, 'p', 16);
--> 1034
SELECT value FROM cel_each('1', 'a', 1, 'b', 2, 'c', 3, 'd', 4, 'e', 5, 'f', 6, 'g', 7, 'h', 8, 'i', 9, 'j', 10, 'k', 11, 'l', 12,
                           'm', 13, 'n', 14, 'o', 15, 'p', 16, 'q', 17);
--! too many arguments
-- SQLite itself compares arguments after the sixteenth, and NULL = NULL would silently drop the rows.
SELECT value FROM cel_each('1', 'a', 1, 'b', 2, 'c', 3, 'd', 4, 'e', 5, 'f', 6, 'g', 7, 'h', NULL);
--! argument 17 is NULL

-- A second value for the first argument is refused, where SQLite would drop every row.
SELECT value FROM cel_each('[1]') WHERE cel_argument1 = '[' || '1]';
--! first argument is given twice
