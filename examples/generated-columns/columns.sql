-- cel_try suits a generated column: a document that lacks the key gets NULL rather than being refused.
CREATE TABLE users(
  id INTEGER PRIMARY KEY,
  doc TEXT CHECK (cel_match('has(name)', doc)),
  search_name TEXT AS (cel_try('name.unaccent().casefold()', doc)) STORED,
  domain TEXT AS (cel_try('email.split("@")[1].lower()', doc)));
CREATE INDEX by_search_name ON users(search_name);
CREATE INDEX by_domain ON users(domain);
-- A query uses this one if it has the same call in its WHERE.
CREATE INDEX admins ON users(id) WHERE cel_match('"admin" in roles', doc);

INSERT INTO users(doc) VALUES
  ('{"name": "Zoë Strauß", "email": "zoe@Example.ORG", "roles": ["admin"]}'),
  ('{"name": "José Peña", "email": "jose@example.org", "roles": []}'),
  ('{"name": "Łukasz Wójcik"}');

.mode box
SELECT id, search_name, domain FROM users;
SELECT id FROM users INDEXED BY by_search_name WHERE search_name = 'zoe strauss';
SELECT count(*) AS at_example_org FROM users INDEXED BY by_domain WHERE domain = 'example.org';
SELECT id AS admin FROM users INDEXED BY admins WHERE cel_match('"admin" in roles', doc);
PRAGMA integrity_check;
