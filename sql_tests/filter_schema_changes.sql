-- A cel_filter table whose base is wrong says so, and can always be dropped.

CREATE TABLE t(id INTEGER PRIMARY KEY, a, b);
INSERT INTO t VALUES (1, 2, 3);

CREATE VIRTUAL TABLE f USING cel_filter;
--! write cel_filter(table [, column[:type]]...)
CREATE VIRTUAL TABLE f USING cel_filter(nothing);
--! no such table: main.nothing
CREATE VIRTUAL TABLE f USING cel_filter(json_each);
--! no such table: main.json_each
CREATE VIRTUAL TABLE f USING cel_filter(t, c);
--! no such column: t.c
CREATE VIRTUAL TABLE f USING cel_filter(t, a, A);
--! the column 'A' is listed twice
CREATE VIRTUAL TABLE f USING cel_filter(t, a int);
--! cannot read 'a int'
CREATE VIRTUAL TABLE f USING cel_filter(t, a:number);
--! unknown type 'number'
CREATE VIRTUAL TABLE f USING cel_filter(F);
--! 'f' is defined on itself

CREATE VIRTUAL TABLE f USING cel_filter(t);
CREATE VIRTUAL TABLE listed USING cel_filter(t, id, a, b:map(string,int));
SELECT * FROM f('a == 2');
--> 1|2|3

-- A new column does no harm, and appears when the database is next opened.
ALTER TABLE t ADD COLUMN c DEFAULT 4;
SELECT id FROM f('a == 2');
--> 1
.reopen
SELECT * FROM f('c == 4');
--> 1|2|3|4

ALTER TABLE t RENAME COLUMN a TO z;
SELECT * FROM listed('id == 1');
--! cannot use 'listed', which filters 't': no such column: t.a; drop it and create it again
ALTER TABLE t RENAME COLUMN z TO a;
SELECT id FROM listed('a == 2');
--> 1

SELECT id FROM f('a == 2');
--> 1
DROP TABLE t;
SELECT * FROM f('a == 2');
--! cannot use 'f', which filters 't': no such table: main.t
CREATE TABLE t(id INTEGER PRIMARY KEY, a TEXT, b, c);
SELECT * FROM f('a == 2');
--! the column 'a' of 't' has been altered or dropped
DROP TABLE t;

.reopen
SELECT * FROM f('a == 2');
--! no such table: main.t
SELECT id FROM listed;
--! no such table: main.t
DROP TABLE f;
DROP TABLE listed;

-- Defined on itself through a view.
CREATE VIEW v AS SELECT 1 AS id;
CREATE VIRTUAL TABLE f USING cel_filter(v);
DROP VIEW v;
CREATE VIEW v AS SELECT id FROM f;
SELECT * FROM f('id == 1');
--! 'f' is defined on itself
.reopen
SELECT * FROM f('id == 1');
--! cannot use 'f'
DROP TABLE f;
SELECT count(*) FROM sqlite_master WHERE type = 'table';
--> 0

-- Renamed to the name of its base.
DROP VIEW v;
CREATE TABLE t(a);
CREATE VIRTUAL TABLE f USING cel_filter(t);
DROP TABLE t;
ALTER TABLE f RENAME TO t;
SELECT * FROM t;
--! 't' is defined on itself
DROP TABLE t;

-- Under a new name it works as before.
CREATE TABLE t AS SELECT 1 AS a;
CREATE VIRTUAL TABLE f USING cel_filter(t);
ALTER TABLE f RENAME TO g;
SELECT * FROM g('a == 1');
--> 1
