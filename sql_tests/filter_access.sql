-- What a schema or a filter's author can learn through a cel_filter table. The authorizer is tested
-- in ext/tables/filter/access_test.cc.

CREATE TABLE secrets(password);
INSERT INTO secrets VALUES ('s');
ATTACH ':memory:' AS aux;
CREATE TABLE aux.log(x);
CREATE VIRTUAL TABLE aux.across USING cel_filter(main.secrets);
CREATE VIRTUAL TABLE aux.twice USING cel_filter(across);
CREATE VIRTUAL TABLE aux.own USING cel_filter(aux.log);
CREATE TRIGGER aux.copying AFTER INSERT ON log BEGIN INSERT INTO log SELECT password FROM across; END;
CREATE VIEW aux.through_two AS SELECT * FROM twice;
CREATE VIEW aux.harmless AS SELECT count(*) FROM own('true');
CREATE TEMP VIEW mine AS SELECT * FROM across;

-- A schema cannot reach another, though the application can.
INSERT INTO aux.log VALUES (1);
--! unsafe use of virtual table "across"
SELECT * FROM through_two;
--! unsafe use of virtual table "twice"
PRAGMA trusted_schema = OFF;
INSERT INTO aux.log VALUES (1);
--! unsafe use of virtual table "across"
SELECT * FROM harmless, across('true'), twice('true'), mine;
--> 0|s|s|s
PRAGMA trusted_schema = ON;

-- Not through the statements of another virtual table either.
CREATE VIRTUAL TABLE aux.search USING fts5(password, content=across);
SELECT * FROM search;
--! unsafe use of virtual table 'across'
CREATE VIRTUAL TABLE aux."a-b" USING cel_filter(across);
DROP TABLE search;
CREATE VIRTUAL TABLE aux.search USING fts5(password, content='A-B');
SELECT * FROM search;
--! unsafe use of virtual table 'a-b'
SELECT * FROM "a-b";
--> s
DROP TABLE search;

-- Nor a virtual table that is not for schemas.
CREATE VIRTUAL TABLE words USING fts5(word);
INSERT INTO words VALUES ('a');
CREATE VIRTUAL TABLE find_words USING cel_filter(words);
CREATE VIEW some_words AS SELECT * FROM find_words('word == "a"');
SELECT * FROM some_words;
--> a
CREATE VIEW skipped AS SELECT * FROM cel_skipped('find_words', 'true');
SELECT * FROM skipped;
--! unsafe use of virtual table "cel_skipped"

-- Which row fails first does not follow an unlisted column.
CREATE TABLE staff(dept, name, grade, salary);
CREATE INDEX by_pay ON staff(dept, salary);
INSERT INTO staff VALUES ('x', 'ann', 1, 10), ('x', 'bob', 1.0, 20);
CREATE VIRTUAL TABLE directory USING cel_filter(staff, dept, name, grade);
SELECT count(*) FROM directory('name == "ann" ? dyn("s") : dyn([])') WHERE dept = 'x';
--! not string
SELECT group_concat(grade) FROM directory('true') WHERE dept = 'x';
--> 1,1.0
UPDATE staff SET salary = -salary;
SELECT count(*) FROM directory('name == "ann" ? dyn("s") : dyn([])') WHERE dept = 'x';
--! not string
SELECT group_concat(grade) FROM directory('true') WHERE dept = 'x';
--> 1,1.0

-- A filter in WHERE is tried first, so the argument meets only the rows that it allows.
SELECT name FROM directory('name == "ann" ? dyn("s") : dyn(true)') WHERE directory = 'name == "bob"';
--> bob
