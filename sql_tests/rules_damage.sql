-- Damage to the shadow tables of cel_rules is an error, never a wrong answer, and can be mended.

CREATE VIRTUAL TABLE r USING cel_rules(tenant PARTITION KEY);
WITH RECURSIVE c(n) AS (SELECT 1 UNION ALL SELECT n + 1 FROM c WHERE n < 300)
INSERT INTO r(rowid, expr, tenant) SELECT n, 'n == ' || n, n % 2 FROM c;
CREATE TABLE n AS SELECT rowid AS n FROM r;
CREATE VIEW matches AS SELECT count(*) FROM n CROSS JOIN r('n', n);

DELETE FROM r_idx WHERE low = (SELECT low FROM r_idx ORDER BY low LIMIT 1 OFFSET 2);
.reopen
SELECT * FROM matches;
--! the index of 'r' is damaged: a block is missing; mend it with INSERT INTO "r"("r") VALUES ('rebuild')
INSERT INTO r(r) VALUES ('integrity-check');
--! a block is missing
.requires sqlite 3.44
SELECT integrity_check LIKE '%index of ''r'' is damaged: a block is missing%' FROM pragma_integrity_check;
--> 1
.requires sqlite 3.38
-- The rules themselves can still be read.
SELECT count(*), max(expr) FROM r;
--> 300|n == 99
INSERT INTO r(r) VALUES ('rebuild');
SELECT * FROM matches;
--> 300
PRAGMA integrity_check;
--> ok

UPDATE r_idx SET block = substr(block, 2) WHERE low = x'';
INSERT INTO r(r) VALUES ('integrity-check');
--! a block is unreadable
-- A change that fails half-way cannot be committed.
BEGIN;
INSERT INTO r(expr) VALUES ('n == -1');
--! a block is unreadable
SELECT * FROM r('{"n": 200}');
--! failed half-way
COMMIT;
--! failed half-way
SELECT count(*) FROM r;
--> 300

DROP TABLE r_idx;
.reopen
SELECT * FROM matches;
--! no such table: main.r_idx
INSERT INTO r(r) VALUES ('rebuild');
INSERT INTO r_idx VALUES ('text', 5);
INSERT INTO r(r) VALUES ('integrity-check');
--! a stray block
INSERT INTO r(r) VALUES ('rebuild');

-- Changes to the rules behind the table's back.
DELETE FROM r_content WHERE id = 7;
SELECT * FROM matches;
--! it has a key of rule 7, which is missing
INSERT INTO r(r) VALUES ('integrity-check');
--! a key that belongs to no rule
INSERT INTO r(r) VALUES ('rebuild');
UPDATE r_content SET c0 = 'moved' WHERE id = 8;
INSERT INTO r(r) VALUES ('integrity-check');
--! it lacks a key of rule 8
INSERT INTO r(r) VALUES ('rebuild');
UPDATE r_content SET expr = 'n ==' WHERE id = 9;
DELETE FROM r WHERE rowid = 9;
--! rule 9 is not the one that was indexed
INSERT INTO r(r) VALUES ('rebuild');
SELECT * FROM matches;
--! rule 9: 1:5:
DELETE FROM r WHERE rowid = 9;
SELECT * FROM matches;
--> 298

DELETE FROM r_config;
SELECT * FROM matches;
--! its format version is missing
INSERT INTO r(r) VALUES ('rebuild');
UPDATE r_config SET version = 2;
SELECT * FROM matches;
--! 'r' is in format version 2, which needs a later release
INSERT INTO r(expr) VALUES ('true');
--! format version 2
INSERT INTO r(r) VALUES ('rebuild');
--! format version 2
UPDATE r_config SET version = 1;

-- A trigger on a shadow table cannot lead back into the table.
CREATE TRIGGER again AFTER UPDATE ON r_config BEGIN SELECT * FROM matches; END;
INSERT INTO r(expr) VALUES ('true');
--! no such table: main.r
DROP TRIGGER again;

DROP TABLE r_content;
DROP VIEW matches;
.reopen
DROP TABLE r;
SELECT name FROM sqlite_master;
--> n
