-- Limits raise in every function, whatever is cached, and nothing absorbs them.

SELECT cel_eval('lists.range(2000).all(x, x >= 0)'), cel_eval('1 + 2 + 3 + 4');
--> 1|10

SELECT cel_config('max_steps', 1000);
--> 1000
SELECT cel_match('lists.range(2000).all(x, x >= 0)');
--! cel: the work needed exceeds max_steps (1000); raise it with cel_config('max_steps', n)
SELECT cel_try('lists.range(2000).all(x, x >= 0) || true');
--! max_steps
SELECT cel_error('size(lists.range(2000)) < 0 && false');
--! max_steps
SELECT cel_explain('lists.range(2000)');
--! max_steps
SELECT * FROM cel_each('lists.range(2000)');
--! max_steps
SELECT cel_try('s.contains("b")', 's', printf('%.100000c', 'a'));
--! max_steps
-- The budget is for each row.
SELECT sum(cel_eval('size(lists.range(n))', 'n', 600 + value)) FROM json_each('[0, 0, 0]');
--> 1800

SELECT cel_config('max_steps', 50000000), cel_config('max_memory_bytes', 10000);
--> 50000000|10000
SELECT cel_try('size(s + s)', 's', printf('%.6000c', 'a'));
--! cel: the memory needed exceeds max_memory_bytes (10000); raise it with cel_config('max_memory_bytes', n)
-- Input is not charged, and a condition's garbage is freed as the loop goes.
SELECT cel_eval('size(s)', json_object('s', printf('%.60000c', 'a')));
--> 60000
SELECT cel_eval('lists.range(100).all(i, size(s + string(i)) > 0)', 's', printf('%.300c', 'a'));
--> 1

SELECT cel_config('max_expression_bytes', 12);
--> 12
SELECT cel_try('1 + 2 + 3 + 4');
--! exceeds max_expression_bytes (12)
-- A setting must not change a value, so this cannot be 0.
SELECT cel_valid('1 + 2 + 3 + 4');
--! exceeds max_expression_bytes (12)

.reopen
SELECT cel_eval(printf('%.250c1%.250c', '(', ')')), length(cel_eval(printf('%.250c1%.250c', '[', ']')));
--> 1|501
SELECT cel_try(printf('%.251c1%.251c', '(', ')'));
--! nests more than 250 deep
SELECT cel_valid(printf('%.251c1%.251c', '[', ']'));
--> 0
SELECT cel_eval(replace(printf('%.9000c', '@'), '@', 'x + ') || '1', 'x', 2),
       cel_eval(replace(printf('%.5000c', '@'), '@', 'x == 0 || ') || 'true', 'x', 2),
       cel_eval(replace(printf('%.5000c', '@'), '@', 'x == 0 ? 1 : ') || '7', 'x', 2);
--> 18001|1|7
SELECT cel_try('lists.range(1001).reduce(i, v, 0, [v])');
--! a value nests more than 1000 deep

-- A costly item or field is paid for once, however often it is used.
.reopen
SELECT cel_config('max_steps', 10000);
--> 10000
SELECT cel_eval('size(lists.range(100).map(i, l[0]))', json_object('l', json_array(printf('%.2000c', 'x') || char(10))));
--> 100
SELECT cel_eval('orders.all(o, lists.range(100).all(i, o.note != ""))',
                json_object('orders', json_array(json_object('note', printf('%.20000c', 'x')))));
--> 1
