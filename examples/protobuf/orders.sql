.mode box
SELECT cel_load_protos(readfile('shop.desc')) AS message_types;

-- One message from protoc, one from a literal, and one from protobuf JSON.
CREATE TABLE orders(id INTEGER PRIMARY KEY, body BLOB);
INSERT INTO orders VALUES
  (1, readfile('order.bin')),
  (2, cel_eval('shop.Order{id: 2, status: shop.Status.PAID, items: [shop.Item{sku: "CUP-3", price: 14.25}]}')),
  (3, cel_eval('o', 'o:shop.Order', '{"id": 3, "coupon": "STAFF", "labels": {"channel": "phone"}}'));

SELECT id AS paid_with_coupon FROM orders WHERE cel_match('o.status == Status.PAID && has(o.coupon)', 'o:shop.Order', body);

SELECT id,
       cel_eval('o.items.map(i, i.qty * i.price).sum()', 'o:shop.Order', body) AS total,
       cel_eval('o.?created', 'o:shop.Order', body) AS created,
       cel_eval('proto.getExt(o, shop.gift_note)', 'o:shop.Order', body) AS note
FROM orders;

SELECT cel_json('o', 'o:shop.Order', body) AS as_json FROM orders WHERE id = 3;
