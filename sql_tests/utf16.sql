-- A UTF-16 database gives the same values.

PRAGMA encoding = 'UTF-16be';
CREATE TABLE t(doc, name, expr);
INSERT INTO t VALUES ('{"é": "😀"}', 'Zoë', '`é` + name');
SELECT cel_eval(expr, doc, 'name', name), cel_eval('size(name)', 'name', name) FROM t;
--> 😀Zoë|3
SELECT cel_eval('`é`', CAST(doc AS BLOB)), cel_eval('b', 'b:bytes', name), cel_eval('b', 'b', x'00ff') FROM t;
--> 😀|x'5a6fc3ab'|x'00ff'
SELECT cel_eval('a', x'4c17611337'), json_array(cel_eval('["é"]'));
--> 7|[["é"]]
SELECT key, value FROM t, cel_each('x', 'x:json', doc);
--> é|😀
SELECT cel_eval('"é" + 1');
--! 1:5: no overload for string + int
