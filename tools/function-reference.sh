#!/bin/sh
# Prints docs/functions.md, from the declarations in the module that CEL_BUILD holds.
set -eu

cat <<'TEXT'
# Function reference

`make docs` generates this page from the functions' declarations. `SELECT * FROM cel_functions`
gives the same. Every library is always on.

In a signature, `number` is an int, a uint or a double; `dyn` is any value; `A`, `K` and `V` are any
type; `range` is a list or a map; and `...` repeats a parameter. Results are shown as `cel_json`
gives them. The protobuf examples use [this schema](../examples/protobuf/shop.proto).
TEXT

sqlite3 -bail -init /dev/null -noheader -list :memory: <<SQL
.load '${CEL_BUILD:-build}/cel'
CREATE TABLE entry AS
  SELECT min(position) AS position, library, description, example, result,
         group_concat('\`' || signature || '\`', '<br>') AS signatures
  FROM (SELECT rowid AS position, * FROM cel_functions ORDER BY rowid)
  GROUP BY library, name, description, example;
SELECT iif(library IS lag(library) OVER (ORDER BY position), '',
           printf('%s## %s%s%s| Signature | Description | Example |%s|---|---|---|%s',
                  char(10), library, char(10), char(10), char(10), char(10)))
       || printf('| %s | %s | \`%s\` → \`%s\` |', replace(signatures, '|', '\|'),
                 replace(replace(description, '\', '\\\\'), '<', '\<'), replace(example, '|', '\|'), result)
FROM entry ORDER BY position;
SQL
