-- What release 0.1.0 (commit b17b44d) ran to write kept.db. Nothing here depends on the version of
-- ICU or tzdata.

PRAGMA page_size = 512;

CREATE TABLE orders(
  id INTEGER PRIMARY KEY,
  status TEXT,
  paid BOOLEAN,
  created TIMESTAMP,
  doc JSON CHECK (cel_match('total >= 0', doc)),
  domain AS (cel_try('email.split("@")[1].lowerAscii()', doc)),
  tags AS (cel_try('tags.sort()', doc)) STORED,
  due AS (cel_try('t + duration("36h")', 't:timestamp', created)) STORED);
CREATE INDEX by_status ON orders(status);
CREATE INDEX by_country ON orders(doc ->> '$.country');
CREATE INDEX by_domain ON orders(domain);
CREATE INDEX by_total ON orders(cel_eval('total * 1.1', doc));
CREATE INDEX by_weekday ON orders(cel_try('t.getDayOfWeek("+09:00")', 't:timestamp', created));
CREATE INDEX by_summary ON orders(cel_json('{?"email": m.?email, "total": m.total}', 'm:json', doc));
CREATE INDEX by_problem ON orders(cel_error('email', doc) IS NULL);
CREATE INDEX by_untyped_size ON orders(cel_eval('size(x)', 'x', doc));
CREATE UNIQUE INDEX by_code ON orders(cel_try('regex.extract(code, r"\d+")', doc));
CREATE INDEX large ON orders(id) WHERE cel_match('total > 100 && "gift" in tags', doc);

CREATE TABLE rules(
  name TEXT PRIMARY KEY,
  expr TEXT CHECK (cel_valid(expr, '{"total": "double", "country": "string"}')),
  variables AS (cel_check(expr) ->> 'variables') STORED) WITHOUT ROWID;

CREATE TABLE alerts(order_id, rule, summary);
CREATE TRIGGER alert AFTER INSERT ON orders BEGIN
  INSERT INTO alerts
  SELECT new.id, name, cel_json('{"to": country, "total": total}', new.doc) FROM rules
  WHERE cel_match(expr, new.doc);
END;

CREATE VIEW tagged AS
SELECT orders.id, key, value AS tag, type FROM orders, cel_each('m.?tags', 'm:json', doc);

CREATE VIRTUAL TABLE find_orders USING cel_filter(orders);
CREATE VIRTUAL TABLE find_public USING cel_filter(main.orders, id, domain, tags:list(string), due:timestamp);
CREATE VIRTUAL TABLE find_rules USING cel_filter(rules);
CREATE VIRTUAL TABLE "find tags" USING cel_filter("tagged", id, tag:string);
CREATE VIEW unpaid AS SELECT id FROM find_orders('!paid');

INSERT INTO rules(name, expr) VALUES ('large', 'total > 100'), ('abroad', 'country != "DE"');
INSERT INTO orders(status, paid, created, doc) VALUES
  ('sent', 1, '2026-03-02 09:15', '{"total": 120, "country": "DE", "email": "a@Example.ORG", "tags": ["rush", "gift"], "code": "A-17"}'),
  ('open', 0, '2026-03-07T22:40:00+02:00', '{"total": 28.5, "country": "JP", "tags": [], "code": "B-204"}'),
  ('sent', 1, 1772968000, '{"total": 0.1, "country": "DE", "email": "zoë@münchen.example"}'),
  (NULL, NULL, NULL, '{"total": 9007199254740993, "country": "BR", "email": "none", "tags": ["gift"]}');
