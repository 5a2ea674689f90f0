-- What the database of make.sql answers, before and after it is written to.
PRAGMA integrity_check;
--> ok
INSERT INTO alerts(alerts) VALUES ('integrity-check');
INSERT INTO hooks(hooks) VALUES ('integrity-check');

SELECT count(*), sum(is_indexed) FROM alerts;
--> 210|209
INSERT INTO events VALUES
  ('{"kind": "payment", "amount": 2500, "tags": ["vip"], "id": 250}'),
  ('{"mail": "zoë@example.org", "blocked": false, "amount": 20}'),
  ('{"items": [{"sku": "A-1", "qty": 2}], "at": "2026-03-02", "note": null}');
SELECT group_concat(rule, ' ') FROM sent;
--> 1 2 8 250 2 3 4 5 6 7 9
SELECT rowid, channel FROM alerts('{"mail": "zoë@example.org", "blocked": false}') WHERE tenant IN (7, 7.5) ORDER BY 1;
--> 3|x'00ff'
--> 4|NULL
SELECT rowid, error IS NULL FROM hooks('{"n": 2, "user": {"name": "bob"}}');
--> 1|1
--> 2|0

SELECT standard, year FROM users;
--> level > 2 && team.name == "a"|1970
--> true|2000
SELECT id FROM users WHERE standard IS NOT cel_partial(rule);
SELECT id FROM users INDEXED BY by_quota WHERE cel_try('quantity(quota).asInteger()', doc) = 2048;
--> 1
SELECT id FROM users INDEXED BY by_major WHERE cel_try('semver(client).major()', doc) = 10;
--> 2
SELECT id FROM older;
--> 1
SELECT cel_valid('quota == client', schema), cel_valid('qouta == client', schema) FROM shape;
--> 1|0

-- What was refused still is.
INSERT INTO hooks VALUES ('user.nmae == "ann"');
--! did you mean 'name'
SELECT id FROM find_users('doc.qouta == ""');
--! did you mean 'quota'
INSERT INTO users(mail, rule) VALUES ('nobody', 'true');
--! CHECK constraint failed

UPDATE alerts SET expr = 'id == 150 || id == 999' WHERE rowid = 1;
DELETE FROM alerts WHERE rowid BETWEEN 140 AND 200;
INSERT INTO alerts(rowid, expr, tenant) VALUES (500, 'id >= 150', 'many');
SELECT rowid FROM alerts('{"id": 150}');
--> 1
--> 500
INSERT INTO alerts(alerts) VALUES ('integrity-check');
UPDATE users SET doc = '{"quota": "1k", "client": "0.1.0"}';
PRAGMA integrity_check;
--> ok
