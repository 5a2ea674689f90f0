-- Users write the rules. The table refuses one that does not compile or names an unknown variable,
-- and reports one that fails on an event without failing the rest.
CREATE VIRTUAL TABLE rules USING cel_rules(
  name, on_error=report, declarations='{"kind": "string", "at": "timestamp", "data": "json"}');

CREATE TABLE submitted(name, expr);
INSERT INTO submitted VALUES
  ('large payment', 'kind == "payment" && data.amount > 1000'),
  ('night login', 'kind == "login" && at.getHours("Europe/Berlin") < 5'),
  ('outside the office', 'has(data.ip) && !cidr("10.0.0.0/8").containsIP(data.ip)'),
  ('written as SQL', 'kind = "login"'),
  ('misspelt', 'knid == "login"'),
  ('not a condition', 'size(kind)');

-- Checking first gives each author a reason, and also turns away a rule that is not a condition.
CREATE VIEW verdicts AS
SELECT *, cel_check(expr, '{"kind": "string", "at": "timestamp", "data": "json"}') AS verdict FROM submitted;
INSERT INTO rules(name, expr) SELECT name, expr FROM verdicts WHERE verdict ->> 'type' = 'bool';

CREATE TABLE events(id INTEGER PRIMARY KEY, kind TEXT, at TEXT, data TEXT);
INSERT INTO events(kind, at, data) VALUES
  ('login', '2026-03-02 02:10:00', '{"ip": "10.1.2.3"}'),
  ('payment', '2026-03-02 09:00:00', '{"amount": 2500.5, "ip": "192.0.2.7"}'),
  ('payment', '2026-03-02 09:05:00', '{"amount": 40}'),
  ('payment', '2026-03-02 09:10:00', '{"amount": "9000"}');

.mode box
.print Turned away:
SELECT name, coalesce(verdict ->> '$.errors[0].message', 'gives ' || (verdict ->> 'type')) AS reason
FROM verdicts WHERE name NOT IN (SELECT name FROM rules);

-- For each event, the index finds the few rules that are worth running.
.print Alerts:
SELECT events.id, rules.name
FROM events CROSS JOIN rules('kind', kind, 'at:timestamp', at, 'data:json', data)
WHERE rules.error IS NULL;

-- To the table, data that does not fit a rule is just no match. cel_error says what was wrong.
.print Rules that could not be decided:
.mode list
.headers off
SELECT events.id, rules.name, cel_error(rules.expr, 'kind', kind, 'at:timestamp', at, 'data:json', data) AS problem
FROM events CROSS JOIN rules WHERE problem NOTNULL;
