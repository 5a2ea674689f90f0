-- Work on values that stay the same through a statement is done once. No result may show it.

CREATE TABLE t(id INTEGER PRIMARY KEY, sku, at);
WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n WHERE i < 3000)
INSERT INTO t SELECT i, 'S' || (i % 100), datetime('2026-01-01', '+' || i || ' hours') FROM n;
CREATE TABLE lists(id INTEGER PRIMARY KEY, skus);
INSERT INTO lists VALUES (1, '["S1", "S2"]'), (2, '["S3"]'), (3, '[]'), (4, NULL), (5, '["S3"'),
                         (6, '["S1", "S2", "S4"]');

-- A constant, a subquery, an activation, and an outer loop's column.
SELECT sum(cel_match('sku in allowed', 'sku', sku, 'allowed:json', '["S1", "S2"]')),
       sum(cel_match('sku in allowed', 'sku', sku, 'allowed', (SELECT skus FROM lists WHERE id = 1))),
       sum(cel_match('allowed.exists(a, a == sku) && !has(other)', '{"allowed": ["S1", "S2"]}', 'sku', sku)),
       sum(cel_match('at > now - duration("1d")', 'at:timestamp', at, 'now:timestamp', '2026-05-06'))
FROM t;
--> 60|60|60|24
SELECT lists.id, sum(cel_match('sku in allowed', 'sku', sku, 'allowed:list(string)', skus))
FROM lists CROSS JOIN t GROUP BY 1;
--> 1|60
--> 2|30
--> 3|0
--> 4|0
--> 5|0
--> 6|90

-- A change is seen at once, wherever it comes and however slight it is.
WITH changes(place) AS (SELECT id FROM t WHERE id < 130)
SELECT count(*) FROM changes
WHERE (SELECT sum(cel_eval('n * 2 + id', 'id', id, 'n', id = place) - id) FROM t WHERE id < 200) <> 2;
--> 0
SELECT cel_eval('"%s".format([type(v)]) + s', 'v', iif(id < 2000, 1, iif(id < 2500, 1.0, '1')), 's', '') AS kind,
       count(*), sum(id) FROM t GROUP BY 1;
--> double|500|1124750
--> int|1999|1999000
--> string|501|1377750

-- Errors keep their wording and their place.
SELECT count(DISTINCT cel_error('(on && sku) || size(s) > 9', 'sku', sku, 'on:bool', 1, 's', 'x')),
       count(DISTINCT cel_error('id > 0 && m.k[0] > 1', 'id', id, 'm:json', '{"k": []}')),
       count(DISTINCT cel_error('id > 0 && mm.k', '{"m": {"k": true}}', 'id', id)),
       count(DISTINCT cel_error('at > now', 'at:timestamp', at, 'now:timestamp', 'soon'))
FROM t;
--> 1|1|1|1
SELECT sum(cel_eval('10 / (id - 2000) + size(s)', 'id', id, 's', 'x')) FROM t;
--! division by zero

-- The last row passes a limit only if it does so on its own.
CREATE TABLE many AS SELECT json_group_array(id) AS ids FROM t WHERE id <= 300;
SELECT cel_config('max_steps', 20000);
--> 20000
SELECT cel_eval('lists.range(n).all(i, !(-1 - i in ids))', 'n', 200, 'ids:json', ids) FROM many;
--! max_steps (20000)
SELECT sum(cel_eval('lists.range(n).all(i, !(-1 - i in ids))', 'n', iif(id < 3000, id % 2, 200),
                    'ids:json', (SELECT ids FROM many))) FROM t;
--! max_steps (20000)
SELECT sum(cel_eval('lists.range(n).all(i, !(-1 - i in ids))', 'n', iif(id < 3000, id % 2, 20),
                    'ids:json', (SELECT ids FROM many))) FROM t;
--> 3000

-- That holds too for a loop that has only steady values, and so is itself worked out once.
.reopen
SELECT cel_config('max_steps', 20000);
--> 20000
SELECT sum(cel_match('id == 3000 && lists.range(100).all(i, !(0 in ids) && i >= 0)', 'id', id,
                     'ids', (SELECT ids FROM many))) FROM t;
--! max_steps (20000)
