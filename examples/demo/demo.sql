CREATE TABLE orders AS SELECT value AS doc FROM json_each(CAST(readfile('orders.json') AS TEXT));
.mode box

.print 'Filter rows: status == "paid" && items.exists(i, i.sku.startsWith("TEA") && i.qty > 3)'
SELECT cel_eval('id', doc) AS id, cel_eval('customer.name', doc) AS customer
FROM orders
WHERE cel_match('status == "paid" && items.exists(i, i.sku.startsWith("TEA") && i.qty > 3)', doc);

.print
.print 'Compute columns. cel_try gives NULL where a key is missing.'
SELECT cel_eval('id', doc) AS id,
       cel_eval('customer.email.split("@")[1].lower()', doc) AS domain,
       cel_eval('items.map(i, i.qty * double(i.price)).sum()', doc) AS total,
       cel_try('f"${coupon.code} (${coupon.percent}%)"', doc) AS coupon,
       cel_eval('timestamp(placed).getDayOfWeek("Europe/Berlin") in [0, 6]', doc) AS weekend
FROM orders;

.print
.print 'Ask why order 3 did not match.'
.mode list
.headers off
SELECT cel_explain('status == "paid" && items.exists(i, i.qty > 3)', doc) FROM orders WHERE rowid = 3;
