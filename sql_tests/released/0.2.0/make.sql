-- What release 0.2.0 ran to write kept.db: all that it can store and 0.1.0 could not.

PRAGMA page_size = 512;

CREATE VIRTUAL TABLE alerts USING cel_rules(tenant PARTITION KEY, channel);
INSERT INTO alerts(rowid, expr, tenant, channel) VALUES
  (1, 'kind == "payment" && amount > 1000', 'acme', 'email'),
  (2, 'amount >= 10 && amount < 20.5 || "vip" in tags', 'acme', 'chat'),
  (3, 'mail.startsWith("zoë@") && mail.endsWith(".org")', 7, x'00ff'),
  (4, 'mail.contains("@ex") && !blocked', 7.5, NULL),
  (5, 'mail.matches("(?i)^ZOË@|example\\.ORG$")', NULL, 1.5),
  (6, 'items.exists(i, i.sku == "A-1") && items[0].qty == 2u', x'01', 'pager'),
  (7, 'timestamp(at) > timestamp("2026-01-01")', '07', 'email'),
  (8, 'size(tags) == 1', 'acme', 'chat'),
  (9, 'note == null', 'acme', 'chat'),
  (-10, 'false', 'acme', 'chat');
-- Enough for the index to have several blocks.
WITH RECURSIVE n(i) AS (SELECT 100 UNION ALL SELECT i + 1 FROM n WHERE i < 299)
INSERT INTO alerts(rowid, expr, tenant) SELECT i, 'id == ' || i, 'many' FROM n;

CREATE VIRTUAL TABLE hooks USING cel_rules(on_error=report, declarations='{"n": "int", "user": {"name": "string"}}');
INSERT INTO hooks VALUES ('n > 1'), ('dyn(n)'), ('user.name == "ann"');

CREATE TABLE users(
  id INTEGER PRIMARY KEY,
  mail TEXT CHECK (cel_match('m.isEmail()', 'm:string', mail)),
  born INTEGER,
  doc TEXT,
  rule TEXT CHECK (cel_valid(rule, '{"team": {"name": "string"}, "level": "int"}')),
  standard AS (cel_partial(rule)) STORED,
  year AS (cel_try('t.getFullYear()', 't:timestamp(ms)', born)) STORED);
CREATE INDEX by_quota ON users(cel_try('quantity(quota).asInteger()', doc));
CREATE INDEX by_major ON users(cel_try('semver(client).major()', doc));
CREATE VIRTUAL TABLE find_users USING cel_filter(users, id, born:timestamp(ms), doc:json,
                                                 declarations='{"doc": {"quota": "string", "client": "string"}}');
CREATE VIEW older AS SELECT id FROM find_users('born < cutoff', 'cutoff:timestamp', '1980-01-01');
CREATE VIEW shape AS SELECT cel_shape(doc) AS schema FROM users;

CREATE TABLE events(doc);
CREATE TABLE sent(rule);
CREATE TRIGGER route AFTER INSERT ON events BEGIN INSERT INTO sent SELECT rowid FROM alerts(new.doc); END;

INSERT INTO users(mail, born, doc, rule) VALUES
  ('ann@example.org', 86400000, '{"quota": "2Ki", "client": "3.1.4"}', '(level>1+1)&&team.name==''a'''),
  ('bob@example.org', 946684800000, '{"quota": "5M", "client": "10.0.0-rc.1"}', 'true');
