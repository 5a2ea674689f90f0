-- What the database of make.sql answers, before and after it is written to.
PRAGMA integrity_check;
--> ok

-- Columns, and that the stored ones are what we would compute today.
SELECT id, domain, tags, due FROM orders;
--> 1|example.org|["gift","rush"]|2026-03-03T21:15:00Z
--> 2|NULL|[]|2026-03-09T08:40:00Z
--> 3|münchen.example|NULL|2026-03-09T23:06:40Z
--> 4|NULL|["gift"]|NULL
SELECT id FROM orders WHERE tags IS NOT cel_try('tags.sort()', doc) OR due IS NOT cel_try('t + duration("36h")', 't:timestamp', created);
SELECT name, variables, variables = cel_check(expr) ->> 'variables' FROM rules;
--> abroad|["country"]|1
--> large|["total"]|1

-- Indexes.
SELECT id FROM orders INDEXED BY by_domain WHERE domain = 'example.org';
--> 1
SELECT id FROM orders INDEXED BY by_total WHERE cel_eval('total * 1.1', doc) BETWEEN 1 AND 200;
--> 2
--> 1
SELECT id FROM orders INDEXED BY by_weekday WHERE cel_try('t.getDayOfWeek("+09:00")', 't:timestamp', created) = 0;
--> 2
--> 3
SELECT id FROM orders INDEXED BY by_code WHERE cel_try('regex.extract(code, r"\d+")', doc) = '204';
--> 2
SELECT id FROM orders INDEXED BY large WHERE cel_match('total > 100 && "gift" in tags', doc);
--> 1
--> 4

-- Views, filters, and what the trigger wrote.
SELECT * FROM tagged;
--> 1|0|rush|string
--> 1|1|gift|string
--> 4|0|gift|string
SELECT * FROM unpaid;
--> 2
SELECT id, status FROM find_orders('doc.country == "DE" && created < timestamp("2026-03-05")');
--> 1|sent
SELECT * FROM find_public('"gift" in tags && due != null');
--> 1|example.org|["gift","rush"]|2026-03-03T21:15:00Z
SELECT id FROM find_public('status == "sent"');
--! cel: 1:1: undeclared variable 'status'
SELECT name FROM find_rules('expr.contains("total")');
--> large
SELECT * FROM "find tags"('tag.startsWith("g")') ORDER BY id;
--> 1|gift
--> 4|gift
SELECT * FROM alerts;
--> 1|large|{"to":"DE","total":120}
--> 2|abroad|{"to":"JP","total":28.5}
--> 4|abroad|{"to":"BR","total":9007199254740993}
--> 4|large|{"to":"BR","total":9007199254740993}

-- Writing.
INSERT INTO orders(doc) VALUES ('{"total": -1}');
--! CHECK constraint failed: cel_match('total >= 0', doc)
INSERT INTO orders(doc) VALUES ('{"total": 1, "code": "Z-17"}');
--! UNIQUE constraint failed: index 'by_code'
INSERT INTO rules(name, expr) VALUES ('misspelt', 'totl > 1');
--! CHECK constraint failed: cel_valid(expr, '{"total": "double", "country": "string"}')
INSERT INTO rules(name, expr) VALUES ('small', 'total < 5');
INSERT INTO orders(status, paid, created, doc) VALUES ('open', 0, '2026-04-01', '{"total": 2, "country": "FR", "email": "b@EXAMPLE.org", "tags": ["z", "gift"]}');
UPDATE orders SET doc = json_set(doc, '$.total', 50, '$.email', 'c@example.com') || '' WHERE id = 1;
DELETE FROM orders WHERE id IN (2, 3);
ALTER TABLE find_public RENAME TO find_shown;
DROP TABLE find_rules;
VACUUM;

.reopen
PRAGMA integrity_check;
--> ok
SELECT * FROM find_shown('"gift" in tags') ORDER BY id;
--> 1|example.com|["gift","rush"]|2026-03-03T21:15:00Z
--> 4|NULL|["gift"]|NULL
--> 5|example.org|["gift","z"]|2026-04-02T12:00:00Z
SELECT id FROM orders INDEXED BY large WHERE cel_match('total > 100 && "gift" in tags', doc);
--> 4
SELECT * FROM unpaid;
--> 5
SELECT * FROM alerts WHERE order_id = 5;
--> 5|abroad|{"to":"FR","total":2}
--> 5|small|{"to":"FR","total":2}
