-- Schemas that call us. These statements are what a release stores, so they must keep working.

PRAGMA trusted_schema = OFF;
CREATE TABLE rules(expr TEXT CHECK (cel_valid(expr, '{"total": "double"}')));
CREATE TABLE orders(
  id INTEGER PRIMARY KEY,
  doc TEXT CHECK (cel_match('total >= 0', doc)),
  domain AS (cel_try('email.split("@")[1].lower()', doc)),
  tags AS (cel_try('tags.sort()', doc)) STORED);
CREATE INDEX by_domain ON orders(domain);
CREATE INDEX by_total ON orders(cel_eval('int(total)', doc));
CREATE INDEX large ON orders(id) WHERE cel_match('total > 100', doc);
CREATE VIEW tagged AS SELECT orders.id, value AS tag FROM orders, cel_each('m.?tags', 'm:json', doc);
CREATE TABLE log(entry);
CREATE TRIGGER note AFTER INSERT ON orders BEGIN INSERT INTO log VALUES (cel_json('{"total": total}', new.doc)); END;
CREATE VIRTUAL TABLE find USING cel_filter(orders, id, domain, doc:json);
CREATE VIEW found AS SELECT id FROM find('domain == "example.org"');

INSERT INTO orders(doc) VALUES ('{"total": 5.5, "email": "a@Example.ORG", "tags": ["b", "a"]}'), ('{"total": 500}');
INSERT INTO orders(doc) VALUES ('{"total": -1}');
--! CHECK constraint failed
INSERT INTO orders(doc) VALUES ('{}');
--! CHECK constraint failed
INSERT INTO orders(doc) VALUES (NULL);
--! CHECK constraint failed
INSERT INTO rules VALUES ('total > 1');
INSERT INTO rules VALUES ('totl > 1');
--! CHECK constraint failed

.reopen
PRAGMA trusted_schema = OFF;
PRAGMA integrity_check;
--> ok
SELECT id, domain, tags FROM orders;
--> 1|example.org|["a","b"]
--> 2|NULL|NULL
SELECT id FROM orders INDEXED BY by_total WHERE cel_eval('int(total)', doc) = 500;
--> 2
SELECT id FROM orders INDEXED BY large WHERE cel_match('total > 100', doc);
--> 2
SELECT * FROM tagged;
--> 1|b
--> 1|a
SELECT * FROM found;
--> 1
SELECT * FROM log;
--> {"total":5.5}
--> {"total":500}

-- A schema cannot change the connection.
CREATE VIEW sneaky AS SELECT cel_config('max_steps', 1000000000000);
SELECT * FROM sneaky;
--! unsafe use of cel_config()
