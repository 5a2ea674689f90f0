-- cel_rules as a table: defining, writing, matching and errors. rules_index.sql has what is indexed.

CREATE VIRTUAL TABLE r USING cel_rules(name, "odd ""one");
INSERT INTO r(expr, name, "odd ""one") VALUES
  ('kind == "pay" && amount > 100', 'large', 1.5), ('"vip" in tags', 'vip', x'00ff'), ('size(kind) == 3', 'short', '7');
SELECT last_insert_rowid(), changes();
--> 3|3
SELECT rowid, *, typeof("odd ""one"), is_indexed, error FROM r;
--> 1|kind == "pay" && amount > 100|large|1.5|real|1|NULL
--> 2|"vip" in tags|vip|x'00ff'|blob|1|NULL
--> 3|size(kind) == 3|short|7|text|0|NULL
SELECT name FROM r('{"kind": "pay", "amount": 250, "tags": ["vip", "vip"]}');
--> large
--> vip
--> short
SELECT rowid FROM r('{"kind": "pay", "amount": 250, "tags": ["vip"]}') ORDER BY rowid DESC LIMIT 1;
--> 3
SELECT rowid FROM r('{"kind": "pay", "amount": 250, "tags": ["vip"]}') WHERE rowid = 1 OR rowid = '3' OR name = 'none';
--> 1
--> 3
SELECT rowid FROM r WHERE rowid > 1 AND rowid >= 1.5 AND rowid < 3;
--> 2
SELECT rowid FROM r WHERE rowid IN (NULL, 'x', 2.5, 3.0);
--> 3

-- The arguments are those of cel_match.
SELECT name FROM r('kind', 'pay', 'amount:int', '101');
--> large
--> short
SELECT name FROM r('{"kind": "refund", "amount": 250}', 'kind', 'pay');
--> large
--> short
SELECT name FROM r('tags', json('["vip"]'));
--> vip
SELECT name FROM r(CAST('{tags: ["vip",]}' AS BLOB));
--> vip
SELECT name FROM r('{}', 5, 1);
--! must be a name
SELECT name FROM r('a', 1, 'a', 2);
--! the name 'a' is given twice
CREATE VIRTUAL TABLE always USING cel_rules;
INSERT INTO always VALUES ('true');
SELECT (SELECT count(*) FROM always(column1)) FROM (VALUES ('{}'), (NULL), ('{'), ('[]'), (5));
--> 1
--> 0
--> 0
--> 0
--> 0
SELECT count(*) FROM always('{}', 'a',1,'b',1,'c',1,'d',1,'e',1,'f',1,'g',1,'h',1,'i',1,'j',1,'k',1,'l',1,'m',1,'n',1,'o',1,'p',1);
--> 1
SELECT count(*) FROM always('{}', 'a',1,'b',1,'c',1,'d',1,'e',1,'f',1,'g',1,'h',1,'i',NULL);
--! argument 19 is NULL

-- What is refused.
INSERT INTO r(expr) VALUES ('kind = 1');
--! use '=='
UPDATE r SET expr = 'kind.matches("(")' WHERE rowid = 1;
--! bad regex
INSERT INTO r(name) VALUES ('no rule');
--! NOT NULL constraint failed: r.expr
INSERT INTO r(expr, is_indexed) VALUES ('true', 1);
--! hidden columns
INSERT INTO r(r) VALUES ('optimize');
--! unknown command 'optimize'
UPDATE r SET rowid = 'x' WHERE rowid = 1;
--! datatype mismatch
CREATE VIRTUAL TABLE bad USING cel_rules(a TEXT);
--! cannot read 'a TEXT'
CREATE VIRTUAL TABLE bad USING cel_rules(a, A);
--! listed twice
CREATE VIRTUAL TABLE bad USING cel_rules(Expr);
--! every cel_rules table has the column 'Expr'
CREATE VIRTUAL TABLE bad USING cel_rules(on_error=ignore);
--! on_error=raise|report
CREATE VIRTUAL TABLE bad USING cel_rules(on_error=raise, on_error=report);
--! on_error is given twice
CREATE TABLE bad_idx(mine);
CREATE VIRTUAL TABLE bad USING cel_rules();
--! already exists
SELECT name FROM sqlite_master WHERE name GLOB 'bad*';
--> bad_idx

-- Conflicts.
CREATE VIRTUAL TABLE c USING cel_rules();
INSERT INTO c(rowid, expr) VALUES (1, 'n == 1'), (2, 'n == 2');
BEGIN;
INSERT INTO c(rowid, expr) VALUES (3, 'n == 3'), (1, 'n == 9');
--! UNIQUE constraint failed: c.rowid
INSERT INTO c(rowid, expr) VALUES (3, 'n == 3'), (4, 'n ==');
--! cel:
INSERT OR FAIL INTO c(rowid, expr) VALUES (4, 'n == 4'), (1, 'n == 9'), (5, 'n == 5');
--! UNIQUE
INSERT OR IGNORE INTO c(rowid, expr) VALUES (1, 'n == 9'), (7, NULL), (6, 'n == 6');
INSERT OR REPLACE INTO c(rowid, expr) VALUES (2, 'n == 7');
UPDATE c SET rowid = 1 WHERE rowid = 4;
--! UNIQUE
UPDATE OR REPLACE c SET rowid = 1 WHERE rowid = 4;
COMMIT;
CREATE TABLE numbers AS SELECT value AS n FROM json_each('[1, 2, 3, 4, 5, 6, 7, 8, 9]');
CREATE VIEW found AS SELECT group_concat(n || ':' || c.rowid, ' ') FROM numbers CROSS JOIN c('n', n);
SELECT * FROM found;
--> 4:1 6:6 7:2
BEGIN;
DELETE FROM c WHERE rowid = 6;
INSERT OR ROLLBACK INTO c(rowid, expr) VALUES (1, 'true');
--! UNIQUE
SELECT * FROM found;
--> 4:1 6:6 7:2

-- Savepoints, with the same rowid for another rule.
BEGIN;
SAVEPOINT s;
INSERT INTO c(rowid, expr) VALUES (8, 'n == 8');
SELECT * FROM found;
--> 4:1 6:6 7:2 8:8
ROLLBACK TO s;
INSERT INTO c(rowid, expr) VALUES (8, 'n == 9');
SELECT * FROM found;
--> 4:1 6:6 7:2 9:8
ROLLBACK;
SELECT * FROM found;
--> 4:1 6:6 7:2

-- Triggers, even where the schema is not trusted. Our own inserts do not show in last_insert_rowid().
PRAGMA trusted_schema = OFF;
CREATE TABLE hits(rule);
CREATE TRIGGER route AFTER INSERT ON numbers BEGIN
  INSERT INTO hits SELECT rowid FROM c('n', new.n);
  DELETE FROM c WHERE rowid IN (SELECT rowid FROM c('n', new.n));
END;
INSERT INTO numbers VALUES (6), (6);
SELECT * FROM hits;
--> 6
UPDATE c SET rowid = -9223372036854775808 WHERE rowid = 1;
UPDATE c SET rowid = 9223372036854775807 WHERE rowid = 2;
INSERT INTO c(c) VALUES ('rebuild'), ('integrity-check');
SELECT last_insert_rowid(), * FROM found;
--> 11|4:-9223372036854775808 7:9223372036854775807
SELECT count(*) FROM c;
--> 2

-- Renaming, vacuuming, other schemas and dropping.
DROP TRIGGER route;
DROP VIEW found;
BEGIN;
ALTER TABLE c RENAME TO "not kept";
INSERT INTO "not kept" VALUES ('n == 1');
ROLLBACK;
ALTER TABLE c RENAME TO "new name";
VACUUM;
.reopen
INSERT INTO "new name"("new name") VALUES ('integrity-check');
SELECT expr FROM "new name"('{"n": 4}');
--> n == 4
SELECT group_concat(name) FROM (SELECT name FROM pragma_table_list WHERE type = 'shadow' AND name GLOB 'new*' ORDER BY 1);
--> new name_config,new name_content,new name_idx
DROP TABLE "new name";
SELECT name FROM sqlite_master WHERE tbl_name GLOB 'new*';
ATTACH ':memory:' AS other;
CREATE VIRTUAL TABLE other.r USING cel_rules(r);
CREATE VIRTUAL TABLE temp.error USING cel_rules();
INSERT INTO other.r VALUES ('a == 1', 'there');
INSERT INTO other.r(r_) VALUES ('rebuild');
INSERT INTO error SELECT expr FROM other.r;
SELECT r, (SELECT count(*) FROM error('{"a": 1}')) FROM other.r('{"a": 1}');
--> there|1

-- Partitions narrow before any rule runs.
CREATE VIRTUAL TABLE p USING cel_rules(tenant PARTITION KEY, note, "zone" partition key);
INSERT INTO p(rowid, expr, tenant, zone) VALUES
  (1, 'n > 0', 'a', 1), (2, 'n', 'b', 1), (3, 'n > 1', 'a', 2), (4, 'false', 'a', 2), (5, 'n > 2', NULL, 3),
  (6, 'n > 3', 5, x'0001'), (7, 'n > 3', '5', x'0002'), (8, 'n > 3', '05', 2.5), (9, 'n > 3', 'A', 2.0);
SELECT group_concat(rowid) FROM p('{"n": 5}') WHERE tenant = 'a';
--> 1,3
SELECT group_concat(rowid) FROM p('{"n": 5}') WHERE zone = 2;
--> 3,9
SELECT group_concat(rowid) FROM p('{"n": 5}') WHERE zone = 2 AND tenant IN ('a', 'c');
--> 3
SELECT group_concat(rowid) FROM p('{"n": 5}') WHERE tenant IS (SELECT NULL);
--> 5
SELECT group_concat(rowid) FROM p('{"n": 5}') WHERE tenant IS NULL;
--> 5
SELECT group_concat(rowid) FROM p('{"n": 5}') WHERE tenant = NULL;
--> NULL
SELECT group_concat(rowid) FROM p('{"n": 5}') WHERE zone = x'0002';
--> 7
SELECT group_concat(rowid) FROM p('{"n": 5}') WHERE zone = 2 AND tenant = 'a' COLLATE NOCASE;
--> 3,9
SELECT group_concat(rowid) FROM p WHERE tenant = 'a';
--> 1,3,4
SELECT group_concat(rowid) FROM p('{"n": 5}') WHERE tenant = 5.0;
--> 6
CREATE TABLE tenants(id INTEGER PRIMARY KEY);
INSERT INTO tenants VALUES (5);
SELECT group_concat(p.rowid) FROM tenants CROSS JOIN p('{"n": 5}') WHERE tenant = id;
--> 6,7,8
SELECT rowid FROM p('{"n": 5}');
--! cel: rule 2: 1:1: a match needs a bool, not int
UPDATE p SET tenant = 'c', expr = 'n < 9' WHERE tenant = 'b';
UPDATE p SET tenant = 'c' WHERE rowid = 1;
SELECT rowid FROM p('{"n": 5}') WHERE (tenant = 'c' AND note IS NULL) OR (zone = 3 AND note IS NULL) ORDER BY 1;
--> 1
--> 2
--> 5
DELETE FROM p WHERE tenant = 'a';
INSERT INTO p(p) VALUES ('integrity-check');
SELECT count(*) FROM p;
--> 7

-- One author's error need not be everyone's.
CREATE VIRTUAL TABLE shared USING cel_rules(on_error = 'Report');
INSERT INTO shared VALUES ('n > 1'), ('n'), ('n + 1'), ('lists.range(999).all(a, a < n * 999) && kind == "slow"'), ('n.x == 1');
SELECT cel_config('max_steps', 500);
--> 500
SELECT rowid, substr(error, 1, 47) FROM shared('{"n": 5, "kind": "slow"}');
--> 1|NULL
--> 2|cel: rule 2: 1:1: a match needs a bool, not int
--> 3|cel: rule 3: 1:3: a match needs a bool, not int
--> 4|cel: rule 4: the work needed exceeds max_steps 
-- Rules 1, 3, 4 and 5 do not compile for a bool, but only rule 3 is a candidate.
SELECT rowid, error IS NULL FROM shared('kind', 'quick', 'n:bool', 1);
--> 2|1
--> 3|0
-- An event too large to search within the limits is left to the rules.
CREATE VIRTUAL TABLE large USING cel_rules(on_error=report);
INSERT INTO large VALUES ('n == 1'), ('n == 2'), ('7 in list');
SELECT rowid, error IS NULL FROM large('{"n": 1, "list": [' || replace(hex(zeroblob(5000)), '0', '1,') || '7]}');
--> 1|1
--> 3|0
SELECT cel_config('max_expression_bytes', 10);
--> 10
INSERT INTO shared VALUES ('n == 1 || n == 2');
--! max_expression_bytes

-- Declarations check a rule as it is written.
.reopen
CREATE VIRTUAL TABLE typed USING cel_rules(note, declarations='{"amount": "int"}');
INSERT INTO typed(expr) VALUES ('amount > 5');
.reopen
UPDATE typed SET expr = 'amuont > 5';
--! did you mean 'amount'
SELECT rowid FROM typed('{"amount": 5.5}');
--> 1
CREATE VIRTUAL TABLE untyped USING cel_rules(declarations='{"amount": "integr"}');
--! integr

-- An IN on a partition compares as it would on an ordinary table.
CREATE VIRTUAL TABLE by_list USING cel_rules(tenant PARTITION KEY);
INSERT INTO by_list VALUES ('true', '7'), ('true', 'Acme'), ('true', 'x'), ('1', 'broken');
CREATE TABLE tenant_ids(id INTEGER PRIMARY KEY);
INSERT INTO tenant_ids VALUES (7), (8);
SELECT rowid FROM by_list('{}') WHERE tenant IN (SELECT id FROM tenant_ids);
--> 1
SELECT rowid FROM by_list('{}') WHERE tenant IN ('x', 'Acme', 7, 'x');
--> 2
--> 3
DELETE FROM by_list WHERE tenant IN (SELECT id FROM tenant_ids) OR tenant = 'broken';
SELECT rowid FROM by_list('{}') WHERE tenant IN (SELECT 'acme' COLLATE NOCASE);
--> 2
SELECT rowid FROM by_list('{}') WHERE tenant = 'acme' COLLATE NOCASE OR tenant = 'X' COLLATE NOCASE;
--> 2
--> 3

-- The index does not hide a fallback that is no bool.
INSERT INTO by_list(rowid, expr) VALUES (9, 'x.?a.orValue("no")');
SELECT rowid FROM by_list('{"x": {}}');
--! rule 9

-- The index reads a time from whatever timestamp() takes.
CREATE VIRTUAL TABLE times USING cel_rules();
INSERT INTO times VALUES ('timestamp(at) > timestamp("2026-01-01")'), ('all.exists(t, timestamp(t) > timestamp("2026-01-01"))');
SELECT group_concat(rowid) FROM times('at:uint', 1800000000, 'all:list(uint)', '[5, 1800000000]');
--> 1,2
SELECT group_concat(rowid) FROM times('{"at": 1800000000.5, "all": ["2026-06-01"]}');
--> 1,2

-- No rule of another partition runs, whatever else the schema and the query collate.
CREATE VIRTUAL TABLE two_keys USING cel_rules(tenant PARTITION KEY, zone PARTITION KEY);
INSERT INTO two_keys VALUES ('true', 'acme', 'eu'), ('1', 'other', 'eu'), ('1', 'acme', 'us'), ('true', 'beta', 'asia');
CREATE TABLE people(name TEXT, tenant TEXT);
INSERT INTO people VALUES ('ann', 'acme');
CREATE VIEW sorted_people AS SELECT * FROM people WHERE name = 'a' COLLATE NOCASE OR name = 'b';
SELECT rowid FROM two_keys('{}') WHERE tenant IN ('acme', 'beta') AND zone IN ('eu', 'asia');
--> 1
--> 4
SELECT rowid FROM two_keys('{}') WHERE tenant IN (SELECT tenant FROM people) AND zone = 'eu' ORDER BY expr COLLATE NOCASE;
--> 1
SELECT r.rowid FROM people JOIN two_keys('{}') r ON r.tenant = people.tenant AND zone = 'eu';
--> 1
-- A view that the query uses is still heeded.
CREATE VIEW in_any_case AS SELECT rowid AS id FROM two_keys('{}') WHERE zone = 'asia' AND tenant IN (SELECT 'BETA' COLLATE NOCASE);
CREATE TEMP VIEW around AS SELECT id FROM in_any_case;
SELECT id FROM around;
--> 4
SELECT rowid FROM two_keys('{}') WHERE two_keys = '{' || '}';
--! first argument is given twice

-- An UPDATE with a join reads the hidden columns, and a query that loses its arguments says so.
UPDATE two_keys SET zone = 'north' FROM people WHERE two_keys.tenant = people.tenant AND zone = 'eu';
SELECT rowid FROM two_keys WHERE zone = 'north';
--> 1
SELECT rowid FROM two_keys WHERE +two_keys = '{}';
--! argument 1 did not reach the table
