-- cel_explain.

SELECT cel_explain('total > 100 && (customer.vip || size(tags) > 1)', '{"total": 42.5, "customer": {"vip": true}}');
--> false
--> total > 100 && (customer.vip || size(tags) > 1) => false
-->   total > 100 => false
-->     total => 42.5
-->   (customer.vip || size(tags) > 1) => not evaluated
-->     customer.vip => not evaluated
-->       customer => not evaluated
-->     size(tags) > 1 => not evaluated
-->       size(tags) => not evaluated
-->         tags => not evaluated

-- An error's message is on the part that it came from.
SELECT cel_explain('a.b == "x" || c', '{"a": {"k": [1, 2]}, "c": true}');
--> true
--> a.b == "x" || c => true
-->   a.b == "x" => error
-->     a.b => error: no such key 'b'; if it may be missing, test with has() or use cel_try
-->       a => {"k": [1, 2]}
-->   c => true

SELECT cel_explain('xs.all(x, x < 3)', 'xs:json', '[1, 2, 3, 4]');
--> false
--> xs.all(x, x < 3) => false
-->   xs => [1, 2, 3, 4]
-->   x < 3 => false (run 3 of 3)
-->     x => 3 (run 3 of 3)

-- A loop shows the run that failed, if one did.
SELECT cel_explain('[1, 0, 2].exists(x, 4 / x > 5)');
--> error: division by zero
--> [1, 0, 2].exists(x, 4 / x > 5) => error
-->   [1, 0, 2] => [1, 0, 2]
-->   4 / x > 5 => error (run 2 of 3)
-->     4 / x => error: division by zero (run 2 of 3)
-->       x => 0 (run 2 of 3)

SELECT cel_explain('let n = 1 + 2 + 3
n * 2');
--> 12
--> let n = 1 + 2 + 3 n * 2 => 12
-->   1 + 2 + 3 => 6
-->     ... + 2 => 3
-->     ... + 3 => 6
-->   n * 2 => 12
-->     n => 6

SELECT cel_explain('a', '{"a": ');
--> error: malformed JSON at character 7: expected a value, found the end
--> a => not evaluated
SELECT cel_explain('{1: 1, "1": 2}') LIKE 'error: ' || substr(cel_error('{1: 1, "1": 2}'), 6) || '%';
--> 1
SELECT cel_explain('a +');
--! expected a value

-- The output is bounded, however large the expression and its values.
SELECT length(text) < 40000, text LIKE '%... and % more parts' FROM (
  SELECT cel_explain(replace(printf('%.4000c', '@'), '@', 's == l || ') || 'false', 's', printf('%.100000c', 'x'),
                     'l', cel_eval('lists.range(10000)')) AS text);
--> 1|1
