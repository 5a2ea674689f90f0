-- Users write the rules. The CHECK turns away one that does not compile, names an unknown variable
-- or gives anything but a bool, before it can fail a query.
CREATE TABLE rules(
  name TEXT PRIMARY KEY,
  expr TEXT NOT NULL
    CHECK (cel_valid(expr, '{"kind": "string", "at": "timestamp", "data": "json"}'))
    CHECK (cel_check(expr, '{"kind": "string", "at": "timestamp", "data": "json"}') ->> 'type' = 'bool'));

CREATE TABLE submitted(name, expr);
INSERT INTO submitted VALUES
  ('large payment', 'kind == "payment" && data.amount > 1000'),
  ('night login', 'kind == "login" && at.getHours("Europe/Berlin") < 5'),
  ('outside the office', 'has(data.ip) && !cidr("10.0.0.0/8").containsIP(data.ip)'),
  ('written as SQL', 'kind = "login"'),
  ('misspelt', 'knid == "login"'),
  ('not a condition', 'size(kind)');
INSERT OR IGNORE INTO rules SELECT * FROM submitted;

CREATE TABLE events(id INTEGER PRIMARY KEY, kind TEXT, at TEXT, data TEXT);
INSERT INTO events(kind, at, data) VALUES
  ('login', '2026-03-02 02:10:00', '{"ip": "10.1.2.3"}'),
  ('payment', '2026-03-02 09:00:00', '{"amount": 2500.5, "ip": "192.0.2.7"}'),
  ('payment', '2026-03-02 09:05:00', '{"amount": 40}'),
  ('payment', '2026-03-02 09:10:00', '{"amount": "9000"}');

.mode box
.print Turned away:
SELECT name, coalesce(verdict ->> '$.errors[0].message', 'gives ' || (verdict ->> 'type')) AS reason
FROM (SELECT name, cel_check(expr, '{"kind": "string", "at": "timestamp", "data": "json"}') AS verdict
      FROM submitted WHERE name NOT IN (SELECT name FROM rules));

-- With the events on the outside, each document is parsed once for all the rules.
.print Alerts:
SELECT events.id, rules.name
FROM events CROSS JOIN rules
WHERE cel_match(rules.expr, 'kind', kind, 'at:timestamp', at, 'data:json', data);

.print Rules that could not be decided:
.mode list
.headers off
SELECT events.id, rules.name, cel_error(rules.expr, 'kind', kind, 'at:timestamp', at, 'data:json', data) AS error
FROM events CROSS JOIN rules WHERE error NOTNULL;
