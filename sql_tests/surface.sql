-- What a release offers stays in every later one. Each query lists what has stopped working, so
-- adding a name or widening an overload changes nothing here.

CREATE TABLE released_functions(name, arguments, flags);
CREATE TABLE released_modules(name, columns);
CREATE TABLE released_settings(name);
CREATE TABLE released_libraries(name);
CREATE TABLE released_overloads(signature, call, result, type);

.read released/0.1.0/names.sql
.read released/0.1.0/overloads.sql
.read released/0.2.0/names.sql
.read released/0.2.0/overloads.sql

SELECT (SELECT count(*) FROM released_functions) >= 21, (SELECT count(*) FROM released_overloads) >= 427;
--> 1|1

-- SQL functions keep their numbers of arguments, and the flags that say where they may be used.
SELECT * FROM released_functions AS released WHERE NOT EXISTS (
  SELECT 1 FROM pragma_function_list
  WHERE name = released.name AND narg IN (released.arguments, -1)
    AND released.flags = trim(iif(flags & 0x800, 'deterministic ', '') || iif(flags & 0x200000, 'innocuous ', '') ||
                              iif(flags & 0x80000, 'direct ', '') || iif(flags & 0x100000, 'subtypes', '')));

-- Tables keep what SELECT * gives.
SELECT * FROM released_modules AS released
WHERE name NOT IN (SELECT name FROM pragma_module_list)
   OR columns <> '' AND columns IS NOT (SELECT group_concat(name, ' ') FROM pragma_table_info(released.name));

SELECT name FROM released_settings WHERE cel_config(name, cel_config(name)) IS NULL;
SELECT name FROM released_libraries EXCEPT SELECT library FROM cel_functions;

-- Every overload gives the value and the type that it gave, both when it is worked out while
-- compiling and when it is not, as for cel_explain.
SELECT signature, call, coalesce(cel_error(call), cel_json(call)) FROM released_overloads
WHERE cel_error(call) IS NOT NULL OR cel_json(call) IS NOT result OR cel_eval('type(' || call || ')') IS NOT type
   OR cel_explain('json.encode(' || call || ') == r', 'r:string', result) NOT GLOB 'true*';

SELECT cel_version() GLOB '[0-9]*.[0-9]*.[0-9]*';
--> 1

-- Every declared example gives its declared result.
SELECT name, example, cel_json(example) FROM cel_functions
WHERE library <> 'protobuf' AND cel_json(example) IS NOT result;
SELECT name FROM cel_functions WHERE description = '' OR example = '' OR signature NOT LIKE '%->%';
SELECT signature FROM cel_functions WHERE name = 'substring';
--> string.substring(int) -> string
--> string.substring(int, int) -> string

-- The two macros that need a message.
.requires protobuf
SELECT cel_load_protos(readfile('shop.desc')) > 0;
--> 1
SELECT cel_json('[proto.hasExt(o, shop.gift_note), proto.getExt(o, shop.gift_note)]', 'o:shop.Order', x'a2060178');
--> [true,"x"]
