-- What the index of cel_rules covers, and that it spares the other rules from running.

CREATE VIRTUAL TABLE r USING cel_rules(wanted);
INSERT INTO r VALUES
  ('a == 1', 1), ('"x" == a.b["c d"][0]', 1), ('a in [1, "x", null, true]', 1), ('a', 1), ('!a', 1), ('a > -1', 1),
  ('a >= "2024" && a < "2025"', 1), ('timestamp(a) < timestamp("2026-01-01") + duration("1h")', 1),
  ('a.startsWith("x")', 1), ('a.endsWith("x")', 1), ('a.contains("x")', 1), ('type == "push"', 1),
  ('a.matches("^x[0-9]+")', 1), ('a.matches("(?i)error|fatal")', 1), ('"x" in a', 1),
  ('a.exists(i, i.b.exists(j, j > 1))', 1), ('a == 1 || b == 2 && size(c) > 1', 1), ('false', 1),
  ('let limit = 5; let n = a.b; n > limit', 1),
  ('true', 0), ('a != 1', 0), ('a == b', 0), ('size(a) == 1', 0), ('a == 1 || size(b) == 1', 0),
  ('a.matches("[0-9]+")', 0), ('a.matches("(?i)é")', 0), ('a.all(i, i == 1)', 0), ('b ? a == 1 : dyn(5)', 0),
  -- These constants are for ICU, the time zone data and RE2 to say.
  ('a == "İ".lower()', 0), ('let h = timestamp(0).getHours("Europe/Berlin"); a == h', 0),
  ('a == ("é".matches(r"\pL") ? 1 : 2)', 0), ('["İ"].exists(x, a == x.lower())', 0);
SELECT expr FROM r WHERE is_indexed <> wanted;

-- `runs` counts the rules that have been run. A match also looks up one expression of its own.
CREATE VIEW lookups AS SELECT (cel_cache_stats() ->> 'hits') + (cel_cache_stats() ->> 'misses') AS count;
CREATE TABLE trial(rule, event, lookups, matches, runs);
CREATE TABLE n AS WITH RECURSIVE c(n) AS (SELECT 1 UNION ALL SELECT n + 1 FROM c WHERE n < 300) SELECT n FROM c;
CREATE VIRTUAL TABLE many USING cel_rules(tenant PARTITION KEY);
CREATE TRIGGER try AFTER INSERT ON trial BEGIN
  INSERT INTO many SELECT replace(new.rule, '#', n), new.rowid FROM n;
  UPDATE trial SET lookups = (SELECT count FROM lookups) WHERE rowid = new.rowid;
  UPDATE trial SET matches = (SELECT count(*) FROM many(new.event) WHERE tenant = new.rowid) WHERE rowid = new.rowid;
  UPDATE trial SET runs = (SELECT count FROM lookups) - lookups - 1 WHERE rowid = new.rowid;
END;
INSERT INTO trial(rule, event) VALUES
  ('status == "paid" && mail == "u#@x"', '{"status": "paid", "mail": "u77@x"}'),
  ('mail == "u#@x" && status == "paid"', '{"status": "paid", "mail": "u77@x"}'),
  ('status == "paid" && mail.contains("u#@")', '{"status": "paid", "mail": "menu77@x"}'),
  ('mail.startsWith("u") && n >= #.0 && n < #.5', '{"mail": "u", "n": 77.25}'),
  ('status in ["a", "b", "c"] && id in [#, -#]', '{"status": "b", "id": -77}'),
  ('mail.matches(r"(?i)^U#@.*\.(com|org)$")', '{"mail": "u77@x.ORG"}'),
  ('items.exists(i, i.sku.endsWith("-#"))', '{"items": [{"sku": "a-77"}, {"sku": "b-77"}, 5]}'),
  ('flags.f# == true', '{"flags": {"f77": true, "f78": false, "g": true}}'),
  ('n > # && kind == "pay"', '{"kind": "pay", "n": 2}'),
  ('n < #', '{"n": 299}');
SELECT rule, matches, runs FROM trial WHERE matches <> 1 OR runs <> 1;
SELECT count(*) FROM trial WHERE runs = 1;
--> 10

-- Blocks that become empty are removed.
SELECT count(*) > 100 FROM many_idx;
--> 1
DELETE FROM many WHERE rowid % 7 <> 0;
INSERT INTO many(many) VALUES ('integrity-check');
DELETE FROM many;
SELECT count(*) FROM many_idx;
--> 1

-- A short rule cannot ask for a vast number of keys.
INSERT INTO many(expr) SELECT group_concat('f' || n || ' in [1, 2, 3, 4]', ' && ') FROM n WHERE n <= 40;
SELECT sum(length(block)) < 50000 FROM many_idx;
--> 1
SELECT count(*) FROM many((SELECT json_group_object('f' || n, 1 + n % 4) FROM n));
--> 1

-- A name may mean a key, a named value or a part of one.
CREATE VIRTUAL TABLE names USING cel_rules();
INSERT INTO names VALUES ('user.id == 5'), ('`user.id` == 5'), ('user.tags[1] == "b"'), ('!(x.price < 5.0)'),
  ('shop.Status.PAID == 1'), ('Status.PAID == 1'), ('o.id > 100'), ('done && at > timestamp("2026-01-01")');
SELECT group_concat(rowid) FROM names('user.id', 5);
--> 1,2
SELECT group_concat(rowid) FROM names('{"user": {"id": 5}}', 'user:json', '{"tags": ["a", "b"]}');
--> 3
SELECT group_concat(rowid) FROM names('user', '{"id": 5}', 'done', 1, 'at', '2026-03-02 10:00');
--> 1,8
.requires protobuf
SELECT cel_load_protos(readfile('shop.desc')) > 0;
--> 1
SELECT group_concat(rowid) FROM names('{}');
--> 5
SELECT group_concat(rowid) FROM names('o:shop.Order', cel_eval('shop.Order{id: 120}'));
--> 5,6,7
SELECT group_concat(rowid) FROM names('x:shop.Item', cel_eval('shop.Item{price: double("nan")}'));
--> 4,5,6
