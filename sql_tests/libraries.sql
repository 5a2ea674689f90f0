-- What the libraries of Kubernetes and protovalidate need from SQL. engine/library tests the rest.

-- Variables keep the names that the libraries also use.
SELECT cel_json('[url, format, quantity, semver, kubernetes.URL, format.size(), url(url).getHost(),
                  quantity(quantity).asInteger(), format.uuid().validate(format).hasValue()]',
                '{"url": "//a", "format": "csv", "quantity": "2k", "semver": 1, "kubernetes": {"URL": 2}}');
--> ["//a","csv","2k",1,2,3,"a",2000,true]
SELECT cel_eval('format.date + format.uri.upper()', 'format:json', '{"date": "d", "uri": "u"}');
--> dU

-- A typed list that is empty sums to its type's zero.
SELECT cel_json('[d.sum(), d.sum() < duration("1h"), r.sum(), type(u.sum()), i.sum(), j.sum()]',
                'd:list(duration)', '[]', 'r:list(double)', '[]', 'u:list(uint)', '[]',
                'i:list(int)', '[]', 'j:json', '[]');
--> ["0s",true,0.0,"uint",0,0]

-- A value with no type is read as these functions use it.
SELECT cel_json('[tags.includes("a"), tags.includes(tags), tags.unique(), getField(doc, "k"), doc.merge({"n": 1}),
                  [true].indexOf(done)]', 'tags', '["a"]', 'doc', '{"k": 2}', 'done', 1);
--> [true,true,true,2,{"k":2,"n":1},0]

-- Each new type goes to SQL as its text, which reads back.
SELECT value, type FROM cel_each('[url("/a b"), quantity("0.5"), semver("v1", true), format.uuid()]');
--> /a%20b|kubernetes.URL
--> 500m|kubernetes.Quantity
--> 1.0.0|kubernetes.Semver
--> uuid|kubernetes.NamedFormat

-- An index on text is not asked about bytes.
CREATE TABLE files(id INTEGER PRIMARY KEY, head);
CREATE INDEX files_head ON files(head);
INSERT INTO files VALUES (1, x'89504e47'), (2, 'PNG'), (3, CAST('PNG' AS BLOB));
CREATE VIRTUAL TABLE find_files USING cel_filter(files);
SELECT (SELECT group_concat(id) FROM find_files('head.startsWith(b"\x89P")')),
       (SELECT group_concat(id) FROM find_files('head.startsWith(b"PN")')),
       (SELECT group_concat(id) FROM find_files('head.startsWith("PN")')),
       (SELECT count(*) FROM find_files('head.endsWith(b"NG") && head.contains(b"P")'));
--> 1|3|2|2
CREATE VIRTUAL TABLE kinds USING cel_rules();
INSERT INTO kinds(expr) VALUES ('head.startsWith(b"\x89P")'), ('head.contains(b"NG")'), ('head.endsWith("NG")');
SELECT group_concat(rowid) FROM (SELECT rowid FROM kinds('head', x'89504e47') ORDER BY 1);
--> 1,2

-- Nor does a stored index of rules keep to a meaning that is hidden.
SELECT cel_define('string.endsWith(string) -> bool', 'like') NOT NULL;
--> 1
SELECT rowid FROM kinds('head', 'ng');
--> 3
