-- The cache of prepared expressions, and the settings.

SELECT cel_cache_stats();
--> {"entries":0,"bytes":0,"hits":0,"misses":0,"evictions":0}

-- One compilation serves every row and every statement.
SELECT sum(cel_eval('x + 1', 'x', column1)) FROM (VALUES (1), (2), (3));
--> 9
SELECT cel_try('x + 1', 'x', 5);
--> 6
SELECT expr, hits, bytes > 0 FROM cel_cache ;
--> x + 1|3|1
SELECT s ->> 'misses', s ->> 'hits', s ->> 'bytes' = (SELECT sum(bytes) FROM cel_cache) FROM (SELECT cel_cache_stats() AS s);
--> 1|3|1

-- Declared types are part of the key.
SELECT cel_eval('x + 1', 'x:double', 5);
--> 6.0
SELECT cel_cache_clear();
--> 2
SELECT count(*) FROM cel_cache;
--> 0

-- The least recently used goes first.
SELECT cel_config('cache_entries', 3);
--> 3
SELECT group_concat(cel_eval(column1)) FROM (VALUES ('1'), ('2'), ('3'), ('1'), ('4'), ('3'), ('1'), ('4'), ('5'));
--> 1,2,3,1,4,3,1,4,5
SELECT group_concat(expr), cel_cache_stats() ->> 'evictions' FROM cel_cache;
--> 5,4,1|2
SELECT cel_config('cache_entries', 1);
--> 1
SELECT expr FROM cel_cache;
--> 5

-- With no room at all, expressions still run.
SELECT cel_config('cache_entries', 0);
--> 0
SELECT sum(cel_eval('x * 2', 'x', column1) + cel_eval(column1 || '')) FROM (VALUES (1), (2), (3));
--> 18
SELECT count(*) FROM cel_cache;
--> 0

-- Compiled regexes count toward the bytes.
SELECT cel_config('cache_entries', 4096), cel_config('cache_bytes', 50000);
--> 4096|50000
SELECT sum(cel_eval('s.matches("a{' || value || '}")', 's', 'aaaaa')) FROM json_each('[1,2,3,4,5,6,7,8,9]');
--> 5
SELECT count(*) BETWEEN 2 AND 8, sum(bytes) <= 50000, min(bytes) > 5000 FROM cel_cache;
--> 1|1|1

-- Clearing while a statement is using its expression.
SELECT cel_eval('x + 1', 'x', column1), cel_cache_clear() > 0 FROM (VALUES (1), (2), (3));
--> 2|1
--> 3|1
--> 4|1

-- Up to its capacity the cache holds every rule of a loop, and by default that is many.
.reopen
CREATE TABLE rules AS SELECT value AS id, 'x == ' || value AS expr FROM cel_each('lists.range(5000)');
CREATE VIEW misses AS SELECT cel_cache_stats() ->> 'misses' AS n;
SELECT count(*) FROM (VALUES (1), (2), (3)) CROSS JOIN rules WHERE cel_match(expr, 'x', column1);
--> 3
SELECT * FROM misses;
--> 5001

-- Beyond it, the share that fits still hits: here 9 further rounds miss about 100 of 300 each.
.reopen
SELECT cel_config('cache_entries', 200);
--> 200
CREATE VIEW rounds AS SELECT id AS x FROM rules LIMIT 10;
SELECT count(*) FROM rounds CROSS JOIN rules WHERE id < 300 AND cel_match(expr, 'x', x);
--> 10
SELECT n FROM misses WHERE n NOT BETWEEN 300 + 9 * 100 AND 300 + 9 * 110;
-- The latest is there, as it always is.
SELECT cel_eval('"new"'), (SELECT count(*) FROM cel_cache);
--> new|200
SELECT expr FROM cel_cache LIMIT 1;
--> "new"

-- When other rules take over, the old loop's give way.
SELECT count(*) FROM rounds CROSS JOIN rules WHERE id BETWEEN 1000 AND 1149 AND cel_match(expr, 'x', x);
--> 0
CREATE TABLE earlier AS SELECT (SELECT * FROM misses) AS n;
SELECT count(*) FROM rounds CROSS JOIN rules WHERE id BETWEEN 1000 AND 1149 AND cel_match(expr, 'x', x);
--> 0
SELECT (SELECT * FROM misses) - n FROM earlier;
--> 0

-- A loop many times too long, with each rule used twice in a row, and the bytes as the limit.
.reopen
SELECT cel_config('cache_bytes', 100000);
--> 100000
SELECT sum(cel_match(expr, 'x', column1) + cel_eval(expr, 'x', column1))
FROM (VALUES (1), (2), (3)) CROSS JOIN rules WHERE id < 2000;
--> 6
SELECT 3 * 2000 - (SELECT * FROM misses) > 1.8 * count(*), sum(bytes) <= 100000 FROM cel_cache;
--> 1|1

-- Expressions that never come back leave in the order of their use.
.reopen
SELECT cel_config('cache_entries', 200);
--> 200
SELECT count(*) FROM rules WHERE id < 1000 AND cel_match(expr, 'x', 1);
--> 1
SELECT min(id), max(id), count(*) FROM cel_cache JOIN rules USING (expr);
--> 800|999|200

.reopen
SELECT column1, cel_config(column1) FROM (VALUES
  ('max_expression_bytes'), ('max_steps'), ('max_memory_bytes'), ('cache_entries'), ('cache_bytes'));
--> max_expression_bytes|100000
--> max_steps|50000000
--> max_memory_bytes|268435456
--> cache_entries|100000
--> cache_bytes|33554432
SELECT cel_config('steps');
--! unknown setting 'steps'; the settings are max_expression_bytes, max_steps,
SELECT cel_config('max_steps', 0);
--! max_steps must be an integer of at least 1
SELECT cel_config('max_steps', 'many');
--! max_steps must be an integer
SELECT cel_config('cache_bytes', NULL);
--! cache_bytes must be an integer
SELECT cel_config('max_steps', 9223372036854775807), cel_config('max_memory_bytes', 9223372036854775807), cel_eval('size(lists.range(n))', 'n', 300000);
--> 9223372036854775807|9223372036854775807|300000
