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
SELECT cel_config('cache_entries', 4096), cel_config('cache_bytes', 300000);
--> 4096|300000
SELECT sum(cel_eval('s.matches("a{' || value || '}")', 's', 'aaaaa')) FROM json_each('[1,2,3,4,5,6,7,8,9]');
--> 5
SELECT count(*) BETWEEN 2 AND 8, sum(bytes) <= 300000, min(bytes) > 20000 FROM cel_cache;
--> 1|1|1

-- Clearing while a statement is using its expression.
SELECT cel_eval('x + 1', 'x', column1), cel_cache_clear() > 0 FROM (VALUES (1), (2), (3));
--> 2|1
--> 3|1
--> 4|1

.reopen
SELECT column1, cel_config(column1) FROM (VALUES
  ('max_expression_bytes'), ('max_steps'), ('max_memory_bytes'), ('cache_entries'), ('cache_bytes'));
--> max_expression_bytes|100000
--> max_steps|50000000
--> max_memory_bytes|268435456
--> cache_entries|4096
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
