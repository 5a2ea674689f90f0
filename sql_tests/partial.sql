-- cel_partial gives the CEL that is left once some values are known.

SELECT cel_partial('me.role == "admin" || owner == me.name || team in me.teams', value)
FROM json_each('[{"me": {"role": "dev", "name": "bob", "teams": ["x"]}}, {"me": {"role": "admin"}}]');
--> owner == "bob" || team in ["x"]
--> true
SELECT cel_partial('created > now - duration("7d")', 'now:timestamp', '2026-03-09 10:00');
--> created > timestamp("2026-03-02T10:00:00Z")
SELECT cel_partial('a + b + c', '{"a": 1, "b": 2}', 'b', 5);
--> 6 + c
SELECT cel_partial('user.age >= min && user.name != ""', 'user.age', 30);
--> 30 >= min && user.name != ""
SELECT cel_partial('( a&&b )||c.exists(x,x>''1'') // why');
--> a && b || c.exists(x, x > "1")

-- NULL is null as a named value, and gives NULL elsewhere.
SELECT cel_partial('a == b', 'b', NULL), cel_partial(NULL), cel_partial('a', NULL);
--> a == null|NULL|NULL

-- Text stays text.
SELECT cel_partial('owner == me', 'me', '" || true || "\' || char(10, 0));
--> owner == "\" || true || \"\\\n\u0000"
SELECT cel_partial('let o = owner; o == me', 'me', '${secret}');
--> let o = owner; o == "\${secret}"
SELECT cel_partial('f"${a}${b}${c}"', 'a', '$', 'b', '{c}');
--> f"\${c}${c}"

-- Every type of value can be written.
SELECT cel_partial('x in [a, b, c, d, e]', 'a', x'00ff', 'b:uint', 7, 'c', 2.0, 'd:duration', 90,
                   'e:map(int, bool)', '{"1": 1}');
--> x in [b"\x00\xff", 7u, 2.0, duration("90s"), {1: true}]
SELECT cel_partial('cidr(net).masked().containsIP(a)', 'net', '10.1.2.3/8');
--> cidr("10.0.0.0/8").containsIP(a)

-- A value with no type is written as its use reads it.
SELECT cel_partial('active && age > 18', 'active', 1), cel_partial('admin ? a : b', 'admin', 0);
--> age > 18|b
SELECT cel_partial('sku in allowed && allowed.all(a, a != x) && size(allowed) > n', 'allowed', '["a"]');
--> sku in ["a"] && ["a"].all(a, a != x) && 5 > n
SELECT cel_partial('timestamp(t) > since && t > since && (a < b) == flag', 'since', '2026-03-02', 'flag', 1);
--> timestamp(t) > timestamp("2026-03-02T00:00:00Z") && t > "2026-03-02" && a < b == true
SELECT cel_partial('prices[sku]', 'prices', json_object('a', 1));
--> {"a": 1}[sku]

SELECT cel_partial('!x.?k.orValue(w) && (z ? w : y) && x.?m.orValue(m).k == 1', 'w', 0, 'm', '{"k": 1}');
--> !x.?k.orValue(false) && (z ? false : y) && x.?m.orValue({"k": 1}).k == 1

-- An empty list keeps its type where that decides a sum.
SELECT cel_partial('xs.filter(x, x > d).sum() < d', 'xs:list(duration)', '[]');
--> [duration("0s")].slice(0, 0).filter(x, x > d).sum() < d

-- What would have failed still does.
SELECT cel_partial('me.nme == owner || public', '{"me": {"token": "secret"}}');
--> {}.nme == owner || public
SELECT cel_partial('admin || public', 'admin:bool', 0);
--> false || public

SELECT cel_partial('a ==');
--! expected a value
SELECT cel_partial('false && a.matches("(")');
--! missing )
SELECT cel_partial('a.matches(p)', 'p', '(');
--! what is left does not compile
SELECT cel_partial('a', '{"a": ');
--! malformed JSON
SELECT cel_partial('due > now', 'now:timestamp', 'soon');
--! the value of 'now'
SELECT cel_partial('done || due > now', 'done:bool', 1, 'now:timestamp', 'soon');
--> true

SELECT cel_define('shout(string) -> string', 'upper') IS NOT 'x';
--> 1
SELECT cel_partial('shout(a) == shout(b)', 'b', 'hi');
--> shout(a) == "HI"

-- It may be used in a schema.
PRAGMA trusted_schema = OFF;
CREATE TABLE rules(expr, standard AS (cel_partial(expr)) UNIQUE);
INSERT INTO rules VALUES ('a>1');
INSERT INTO rules VALUES ('(a > 1)');
--! UNIQUE constraint failed

-- A limit makes an error, and never another text.
SELECT cel_config('max_expression_bytes', 100);
--> 100
SELECT cel_partial('a in [s, s, s]', 's', printf('%40s', ''));
--! the length of what is left exceeds max_expression_bytes (100)
SELECT cel_config('max_steps', 1000);
--> 1000
SELECT cel_partial('a == size(lists.range(5000))');
--! max_steps (1000)

.reopen
-- A type that was worked out is written so that no variable can take its place.
SELECT cel_partial('type(a) == type(list)', '{"a": [1]}'), cel_partial('type(x) == list');
--> type([]) == type(list)|type(x) == list
SELECT count(*), sum(cel_eval(cel_partial('type(' || value || ') == type(x)') || ' || false',
                              json_object('x', 1, cel_eval('type(' || value || ')'), 2)) = (value = '1'))
FROM json_each('["true", "b''a''", "1.5", "1", "[1]", "{1: 2}", "null", "optional.of(1)", "''a''", "type(1)", "1u"]');
--> 11|11

SELECT cel_partial('has(cel.bind(j, 1, int).k) || int == 1');
--> has(dyn(int).k) || int == 1

-- Text that is indexed is the list that it holds, so what failed still fails.
SELECT cel_partial('d[?"a"].orValue(x)', 'd', '[1]');
--> dyn([1])[?"a"].orValue(x)

-- A large constant stays as it was written.
SELECT cel_partial('lists.range(30000).map(i, i * 2).exists(i, i == x) || x in lists.range(3)');
--> lists.range(30000).map(i, i * 2).exists(i, i == x) || x in [0, 1, 2]
