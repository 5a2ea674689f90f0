-- cel_define, with SQLite's own functions as the bodies.

SELECT cel_define('text.hex(string) -> string', 'hex'),
       cel_define(' string.at( string )->int ', 'INSTR');
--> text.hex(string) -> string|string.at(string) -> int
SELECT cel_eval('text.hex(s) + string(s.at("i"))', 's', 'hi'), cel_eval('text.hex("")');
--> 68692|
SELECT name, signature, description FROM cel_functions WHERE library = 'defined';
--> text.hex|text.hex(string) -> string|Calls the SQL function 'hex'.
--> at|string.at(string) -> int|Calls the SQL function 'INSTR'.

-- The checker knows them, and the evaluator tests what the checker cannot.
SELECT cel_valid('(1).at("a")'), cel_valid('"a".at("a") + "b"'), cel_valid('"a".at("a") + 1');
--> 0|0|1
SELECT cel_eval('text.hex(n)', 'n', 5);
--! no overload for text.hex(int)
SELECT cel_eval('text.hexx("a")');
--! did you mean 'text.hex'?

-- A number of another type will do where it is exact.
SELECT cel_define('fixed(double) -> string', 'quote') NOT NULL, cel_eval('fixed(n) + fixed(3)', '{"n": 2}');
--> 1|2.03.0

-- Arguments go out as results do.
SELECT cel_define('show(dyn) -> string', 'quote') NOT NULL,
       cel_define('pack(dyn...) -> string', 'json_array') NOT NULL;
--> 1|1
SELECT cel_eval('[true, 2u, 2.5, null, b"a", b"", "it''s", timestamp(0), duration("1m"), ip("::1"),
                  optional.of(1), optional.none(), int].map(x, show(x)).join(" ")');
--> 1 2 2.5 NULL X'61' X'' 'it''s' '1970-01-01T00:00:00Z' '60s' '::1' 1 NULL 'int'
SELECT cel_eval('pack([1], "[1]", {"a": true}) + pack("[1]", [1])');
--> [[1],"[1]",{"a":true}]["[1]",[1]]

-- The result comes in as a named value of the declared type.
SELECT count(cel_define(printf('as.%s(dyn) -> %s', column1, column2), 'trim')) FROM (VALUES ('x', 'int'));
--! 'as.x' is a reserved word
SELECT count(cel_define(printf('to.%s(dyn, dyn) -> %s', column1, column2), 'ifnull'))
FROM (VALUES ('flag', 'bool'), ('time', 'timestamp'), ('times', 'list(duration)'), ('doc', 'json'),
             ('any', 'dyn'), ('maybe', 'optional(int)'), ('blob', 'bytes'), ('text', 'string'));
--> 8
SELECT cel_json('[to.flag(1, 0), to.time("2026-03-02", 0).getMonth(), to.times("[\"1h\"]", 0),
                  to.doc("{\"a\": 1}", 0).a, to.any("{", 0), to.maybe("7", 0).value(),
                  to.maybe(null, null).hasValue(), to.flag(null, null), size(to.blob("é", 0))]');
--> [true,2,["3600s"],1,"{",7,false,null,2]
SELECT cel_json('[to.any(1, 0), to.any(1, 0) && true, to.any("[5]", 0)[0]]');
--> [1,true,5]
SELECT cel_eval('to.flag(2, 0)');
--! the result of 'to.flag': 2 does not fit the type bool
SELECT cel_eval('to.doc("{", 0)');
--! the result of 'to.doc': malformed JSON
SELECT cel_eval('to.text(b"\xff", 0)');
--! invalid UTF-8
SELECT cel_define('extract(string, string) -> dyn', 'json_extract') NOT NULL,
       cel_json('[extract("{\"a\": [1], \"b\": \"[1]\"}", "$.a"), extract("{\"b\": \"[1]\"}", "$.b")]');
--> 1|[[1],"[1]"]

-- The function's own error is a row error.
SELECT cel_eval('extract("{", "$")');
--! 'extract' failed: malformed JSON
SELECT cel_match('extract("{", "$") == 1'), cel_eval('extract("{", "$") == 1 || true');
--> 0|1

-- What is refused.
SELECT cel_define('f(int) -> int', 'abss');
--! cannot define 'f(int) -> int': there is no SQL function 'abss' on this connection; did you mean 'abs'?
SELECT cel_define('f(int) -> int', 'abs(1), abs');
--! there is no SQL function
SELECT cel_define('f() -> int', 'random');
--! 'random' is not deterministic
SELECT cel_define('f(string) -> int', 'cel_config');
--! 'cel_config' is DIRECTONLY
SELECT cel_define('f(int) -> int', 'max');
--! 'max' is an aggregate
SELECT cel_define('f(int...) -> int', 'max');
--! 'max' is an aggregate
SELECT cel_define('f(int, int) -> int', 'abs');
--! 'abs' does not take 2 arguments
SELECT cel_define('f(int...) -> int', 'abs');
--! 'abs' does not take 2 arguments
SELECT cel_define('int + int -> int', 'max');
--! operators cannot be defined
SELECT cel_define('list(A)[int] -> A', 'max');
--! operators cannot be defined
SELECT cel_define('range.all(x, condition) -> bool', 'max');
--! 'all' is a macro
SELECT cel_define('has(int) -> bool', 'abs');
--! 'has' is a macro
SELECT cel_define('list(int).map(int) -> bool', 'max');
--! 'map' is a macro
SELECT cel_define('cel.bind(int, int, int) -> int', 'max');
--! 'cel.bind' is a macro
SELECT cel_define('f(strng) -> int', 'abs');
--! unknown type 'strng'; did you mean 'string'?
SELECT cel_define('f(int)', 'abs');
--! expected '->' at the end
SELECT cel_define('(int) -> int', 'abs');
--! the function has no name
SELECT cel_define('f(A) -> A', 'abs');
--! a SQL function cannot return 'A'
SELECT cel_define('f(int) -> int', NULL);
--! both as text
SELECT cel_valid('f(1)');
--> 0
CREATE VIEW sneaky AS SELECT cel_define('f(int) -> int', 'abs');
SELECT * FROM sneaky;
--! unsafe use of cel_define

-- `map` is also a type.
SELECT cel_define('map(string, A).keyed(map) -> string', 'json_patch'), cel_eval('{"a": 1}.keyed({"b": 2})');
--> map(string, A).keyed(map(dyn, dyn)) -> string|{"a":1,"b":2}

-- The same again is harmless, and another meaning is refused.
SELECT cel_define('text.hex(string)->string', 'HEX'),
       (SELECT count(*) FROM cel_functions WHERE name = 'text.hex');
--> text.hex(string) -> string|1
SELECT cel_define('text.hex(string) -> string', 'upper');
--! text.hex(string) -> string is already defined as 'hex'
SELECT cel_define('text.hex(string) -> bytes', 'hex');
--! already defined
SELECT cel_define('to.doc(dyn, dyn) -> dyn', 'ifnull');
--! already defined
SELECT cel_define('map(int, int).keyed(map) -> string', 'ifnull');
--! could not always tell the two apart

-- The narrower overload wins, whichever was defined first.
SELECT cel_define('show(string) -> string', 'upper') NOT NULL, cel_eval('show("a") + show(b"a")');
--> 1|AX'61'

-- A definition hides one overload of a built-in function, also from what is already compiled.
CREATE TABLE words(word TEXT);
INSERT INTO words VALUES ('Tea'), ('teapot'), ('steam');
CREATE INDEX words_word ON words(word);
CREATE VIRTUAL TABLE find_words USING cel_filter(words);
SELECT group_concat(word), cel_eval('"Tea".startsWith("tea")') FROM find_words('word.startsWith("tea")');
--> teapot|0
SELECT cel_define('string.startsWith(string) -> bool', 'like') NOT NULL;
--> 1
SELECT group_concat(word), cel_eval('"Tea".startsWith("tea")') FROM find_words('word.startsWith("tea")');
--> Tea|1
SELECT library, count(*) FROM cel_functions WHERE signature = 'string.startsWith(string) -> bool';
--> defined|1
SELECT cel_define('size(string) -> int', 'unicode') NOT NULL, cel_json('[size("a"), "a".size(), size([1])]');
--> 1|[97,1,1]
SELECT cel_define('string.matches(string) -> bool', 'glob') NOT NULL, cel_eval('"(*".matches("(a")');
--> 1|1

-- They serve in a schema.
CREATE TABLE codes(code TEXT CHECK (cel_match('size(code) > 64', 'code:string', code)),
                   hexed AS (cel_eval('text.hex(code)', 'code:string', code)) STORED);
INSERT INTO codes VALUES ('A') RETURNING hexed;
--> 41
INSERT INTO codes VALUES ('1');
--! CHECK constraint failed

-- A defined function may call us. The outer evaluation keeps its document, its values and its
-- expression, although the cache holds nothing.
SELECT cel_define('eval(string, map) -> dyn', 'cel_eval') NOT NULL, cel_config('cache_entries', 0);
--> 1|0
CREATE TABLE programs AS
  SELECT 'n == 0 ? [] : [a + "<"] + eval(p, {"p": p, "n": n - 1, "a": a + a}) + [a + ">"]' AS p;
SELECT cel_eval(p, json_object('p', p, 'n', 2, 'a', 'x')) FROM programs;
--> ["x<","xx<","xx>","x>"]
SELECT json_array_length(cel_eval(p, json_object('p', p, 'n', 16, 'a', ''))) FROM programs;
--> 32

-- Its depth and its work are limits, which nothing absorbs.
SELECT cel_match('eval(p, {"p": p}) || true', json_object('p', 'eval(p, {"p": p}) || true'));
--! evaluations nest too deep
SELECT cel_config('max_steps', 20000), cel_eval('eval("lists.range(4000).sum()", {})');
--> 20000|7998000
SELECT cel_match('[1, 2, 3].all(i, eval("lists.range(4000).sum()", {}) > 0) || true');
--! max_steps (20000)
SELECT cel_match('eval("lists.range(30000)", {}) == 1 || true');
--! max_steps (20000)
SELECT cel_match('lists.range(200).all(i, text.hex("") == "")');
--! max_steps (20000)
SELECT cel_config('max_memory_bytes', 100000), cel_eval('size(lists.range(4000))');
--> 100000|4000
SELECT cel_match('let l = lists.range(n); eval("size(lists.range(4000))", {}) == size(l) || true', 'n', 4000);
--! max_memory_bytes (100000)

-- Messages go out and come back in wire format.
.reopen
.requires protobuf
SELECT cel_load_protos(readfile('shop.desc')) > 0;
--> 1
SELECT cel_define('shop.Order.copy(dyn) -> shop.Order', 'ifnull'),
       cel_eval('shop.Order{}.copy(null) == shop.Order{} && getField(shop.Order{}, "id") == shop.Order{}.id');
--> shop.Order.copy(dyn) -> shop.Order|1
