CREATE TABLE events(
  id INTEGER PRIMARY KEY,
  kind TEXT,
  payload TEXT,
  owner AS (cel_try('repository.full_name.split("/")[0].lower()', payload)));
CREATE INDEX by_owner ON events(owner);
CREATE INDEX by_action ON events(cel_try('action', payload));

-- Each payload is routed as it arrives. A rule sees its keys, and the kind of webhook as `event`.
CREATE VIRTUAL TABLE routes USING cel_rules(queue);
INSERT INTO routes VALUES
  ('true', 'archive'),
  ('action == "opened"', 'triage'),
  ('sender.type == "Bot"', 'bots'),
  ('pull_request.labels.exists(l, l.name == "bug")', 'bugs'),
  ('event == "push" && ref.startsWith("refs/tags/")', 'releases'),
  ('repository.full_name.matches("(?i)^octo-org/")', 'octo-org');

CREATE TABLE deliveries(event REFERENCES events, route, queue);
CREATE TRIGGER deliver AFTER INSERT ON events BEGIN
  INSERT INTO deliveries SELECT new.id, rowid, queue FROM routes(new.payload, 'event', new.kind);
END;

INSERT INTO events(kind, payload)
SELECT cel_eval('name', hook.value), example.value
FROM cel_each('hooks', 'hooks:json', readfile('api.github.com/index.json')) AS hook,
     cel_each('examples', hook.value) AS example;

.mode box
-- Most payloads lack most keys. A rule takes that for no match.
SELECT expr, is_indexed, (SELECT count(*) FROM deliveries WHERE route = routes.rowid) AS deliveries
FROM routes;

-- The index has lost nothing: running every rule on every payload gives the same count.
SELECT (SELECT count(*) FROM deliveries) AS routed, count(*) AS joined
FROM events CROSS JOIN routes WHERE cel_match(expr, payload, 'event', kind);

SELECT owner, count(*) AS events FROM events WHERE owner NOTNULL GROUP BY 1 ORDER BY 2 DESC, 1 LIMIT 3;

SELECT kind, count(*) AS opened
FROM events INDEXED BY by_action WHERE cel_try('action', payload) = 'opened' GROUP BY 1;

PRAGMA integrity_check;
