CREATE TABLE events(
  id INTEGER PRIMARY KEY,
  kind TEXT,
  payload TEXT,
  owner AS (cel_try('repository.full_name.split("/")[0].lower()', payload)));
CREATE INDEX by_owner ON events(owner);
CREATE INDEX by_action ON events(cel_try('action', payload));

INSERT INTO events(kind, payload)
SELECT cel_eval('name', hook.value), example.value
FROM cel_each('hooks', 'hooks:json', readfile('api.github.com/index.json')) AS hook,
     cel_each('examples', hook.value) AS example;

.mode box
-- Most payloads lack most keys. cel_match takes that for no match.
SELECT column1 AS filter, (SELECT count(*) FROM events WHERE cel_match(column1, payload)) AS matches
FROM (VALUES
  ('true'),
  ('action == "opened"'),
  ('sender.type == "Bot"'),
  ('pull_request.labels.exists(l, l.name == "bug")'));

SELECT owner, count(*) AS events FROM events WHERE owner NOTNULL GROUP BY 1 ORDER BY 2 DESC, 1 LIMIT 3;

SELECT kind, count(*) AS opened
FROM events INDEXED BY by_action WHERE cel_try('action', payload) = 'opened' GROUP BY 1;

PRAGMA integrity_check;
