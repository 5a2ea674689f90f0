.requires no protobuf
SELECT cel_load_protos(x'0a00');
--! this build has no protobuf support
SELECT cel_eval('o.id', 'o:shop.Order', x'');
--! unknown type 'shop.Order'; this build has no protobuf support
SELECT cel_eval('type(timestamp(0)) == google.protobuf.Timestamp');
--> 1

.requires protobuf
-- The well-known types need no loading.
SELECT cel_eval('google.protobuf.Int64Value{value: 4} + 1'), cel_eval('t', 't:google.protobuf.Timestamp', x'083c');
--> 5|1970-01-01T00:01:00Z
SELECT cel_eval('a.name', 'a:zoo.Animal', x'');
--! unknown type 'zoo.Animal'; add message types with cel_load_protos

-- Loading.
SELECT cel_load_protos(x'ffff');
--! this is not a FileDescriptorSet
SELECT cel_load_protos(readfile('nothing.desc'));
--! needs a FileDescriptorSet as a BLOB
SELECT cel_load_protos(readfile('keeper_alone.desc'));
--! 'keeper.proto' imports 'zoo.proto', which is missing; run protoc with --include_imports
SELECT cel_load_protos(x'0a0f0a0161220a0a014d12050a01781800');
--! the descriptor set is damaged: M.x:
SELECT cel_load_protos(x'0a060a01611a0161');
--! 'a' imports itself
SELECT cel_load_protos(readfile('shop.desc')), cel_load_protos(readfile('shop.desc'));
--> 3|3
SELECT cel_load_protos(readfile('zoo.desc')) > 1, cel_load_protos(readfile('keeper_alone.desc'));
--> 1|1
SELECT cel_load_protos(readfile('zoo_changed.desc'));
--! a known type has a different definition in the descriptor set: zoo.Animal
SELECT cel_valid('zoo.Ticket{}'), cel_valid('staff.Keeper{}');
--> 0|1
SELECT cel_eval('1', 'a:Animal', x'');
--! did you mean 'zoo.Animal'?

-- In and out, in wire format and in JSON.
SELECT cel_eval('zoo.Animal{name: "Bo", legs: 4u, visits: {2: "b", 1: "a"}}');
--> x'0a02426f18044205080112016142050802120162'
SELECT cel_json('[zoo.Animal{name: "Bo", diet: zoo.Animal.Diet.MEAT, scores: [1], nap: duration("90s")}]');
--> [{"name":"Bo","diet":"MEAT","scores":["1"],"nap":"90s"}]
SELECT cel_eval('a.name + string(a.legs)', 'a:zoo.Animal', x'0a02426f1804'),
       cel_eval('a.diet == Animal.Diet.PLANTS', 'a:zoo.Animal', char(65279) || '{diet: "PLANTS"}'),
       cel_eval('all.map(a, a.name)', 'all:list(zoo.Animal)', '[{"name": "x"}, {}]'),
       cel_eval('a == null', 'a:zoo.Animal', NULL);
--> Bo4|1|["x",""]|1
SELECT type, value FROM cel_each('[shop.Item{qty: 2}]');
--> shop.Item|x'1002'

-- Defaults and presence.
SELECT cel_json('[a.name, a.diet, a.weight, a.chip, a.scores, a.visits, a.parent.parent.legs, a.age, a.nap, a.notes, a.mood, a.extra]',
                'a:zoo.Animal', x'');
--> ["",0,0.0,"",[],{},0,null,"0s",{},null,null]
SELECT cel_json('[has(a.legs), has(a.tame), has(a.scores), has(a.parent), has(a.cage), has(a.pond), has(a.age), a.?name]',
                'a:zoo.Animal', '{"legs": 0, "tame": false, "scores": [], "parent": {}, "pond": 0, "age": "0"}');
--> [false,true,false,true,false,true,true,null]
SELECT cel_json('[i.qty, has(i.qty), has(Item{qty: 1}.qty)]', 'i:shop.Item', x'');
--> [1,false,true]

-- A map is in the order of its keys, and the last of equal keys wins.
SELECT cel_eval('a.visits', 'a:zoo.Animal', x'420508021201624205080112016142050802120163');
--> {"1":"a","2":"c"}

-- Struct, Value and Any.
SELECT cel_json('zoo.Animal{notes: {"k": [1, null]}, mood: timestamp(0), extra: zoo.Animal{legs: 2u}}');
--> {"notes":{"k":[1,null]},"mood":"1970-01-01T00:00:00Z","extra":{"@type":"type.googleapis.com/zoo.Animal","legs":2}}
SELECT cel_json('[zoo.Animal{extra: 5u}.extra, zoo.Animal{extra: shop.Item{sku: "a"}}.extra.sku, zoo.Animal{mood: 1}.mood]');
--> [5,"a",1.0]
SELECT cel_eval('a.extra', 'a:zoo.Animal', x'8a01050a03782f79');
--! an Any holds the unknown type "x/y"

-- Equality.
SELECT cel_json('[a == b, a == Animal{}, size([a, b, Animal{}].distinct())]',
                'a:zoo.Animal', x'18040a0178', 'b:zoo.Animal', x'0a01781804');
--> [true,false,2]

-- Extensions, and the catalog's examples of them.
SELECT name, cel_json(example, 'order:shop.Order', x'a20605456e6a6f79') = result FROM cel_functions WHERE library = 'protobuf';
--> proto.getExt|1
--> proto.hasExt|1
SELECT cel_json('[proto.hasExt(o, shop.gift_note), proto.getExt(o, shop.gift_note)]', 'o:shop.Order', x'');
--> [false,""]
SELECT cel_json('o', 'o:shop.Order', x'a2060178');
--! libprotobuf would leave out its extension fields

-- The checker knows the fields.
SELECT cel_try('a.nmae', 'a:zoo.Animal', x'');
--! no field 'nmae' in zoo.Animal; did you mean 'name'?
SELECT cel_try('zoo.Animal{legs: "four"}');
--! the field 'legs' takes uint, not string
SELECT cel_check('o.items.map(i, i.price)', '{"o": "shop.Order"}') ->> 'type', cel_valid('o.status == Status.PAYED', '{"o": "shop.Order"}');
--> list(double)|0

-- Row errors.
SELECT cel_eval('a.name', 'a:zoo.Animal', x'0a05426f');
--! the value of 'a': cannot read the zoo.Animal message: it is not in protobuf's wire format
SELECT cel_eval('a.legs', 'a:zoo.Animal', x'0a01ff');
--! a string in it has invalid UTF-8
SELECT cel_eval('a.name', 'a:zoo.Animal', '{"nmae": 1}');
--! cannot read the zoo.Animal message from JSON
SELECT cel_try('a.name', 'a:zoo.Animal', x'0a05426f'), cel_match('a.name == ""', 'a:zoo.Animal', 5);
--> NULL|0
SELECT cel_eval('zoo.Animal{pond: 3000000000}');
--! the field 'pond' cannot hold 3000000000
SELECT cel_eval('lists.range(200).reduce(i, a, zoo.Animal{}, zoo.Animal{parent: a})');
--! nests more than 100 deep
SELECT cel_json('lists.range(200).reduce(i, a, zoo.Animal{}, zoo.Animal{extra: a})');
--! nests more than 100 deep

SELECT cel_eval('a.name', 'a:zoo.Animal', printf('{"mood": %.500c%.500c}', '[', ']'));
--! nests more than 100 deep
SELECT cel_eval('size(lists.range(5000).map(i, zoo.Animal{parent: zoo.Animal{pond: i / 2}}).distinct())');
--> 2500

-- In a cel_filter table, which opens before its types are loaded. Types belong to the connection.
CREATE TABLE orders(id INTEGER PRIMARY KEY, body BLOB);
INSERT INTO orders VALUES (1, cel_eval('shop.Order{status: shop.Status.PAID}')), (2, x''), (3, x'ff');
CREATE VIRTUAL TABLE find USING cel_filter(orders, id, body:shop.Order);
.reopen
SELECT id FROM find('body.status == Status.PAID');
--! unknown type 'shop.Order'
SELECT cel_load_protos(readfile('shop.desc'));
--> 3
SELECT id FROM find('body.status == Status.PAID');
--> 1
