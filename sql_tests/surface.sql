-- What a release offers stays in every later one: these lists may only grow.

SELECT name, narg, iif(flags & 0x800, 'deterministic', '-'), iif(flags & 0x200000, 'innocuous', '-'),
       iif(flags & 0x80000, 'direct', '-'), iif(flags & 0x100000, 'subtypes', '-')
FROM pragma_function_list WHERE name GLOB 'cel_*' ORDER BY 1, 2;
--> cel_cache_clear|0|-|-|direct|-
--> cel_cache_stats|0|-|-|-|-
--> cel_check|1|deterministic|innocuous|-|-
--> cel_check|2|deterministic|innocuous|-|-
--> cel_config|1|-|-|direct|-
--> cel_config|2|-|-|direct|-
--> cel_error|-1|deterministic|innocuous|-|subtypes
--> cel_eval|-1|deterministic|innocuous|-|subtypes
--> cel_explain|-1|deterministic|innocuous|-|subtypes
--> cel_json|-1|deterministic|innocuous|-|subtypes
--> cel_load_protos|1|-|-|direct|-
--> cel_match|-1|deterministic|innocuous|-|subtypes
--> cel_plan|2|-|-|direct|-
--> cel_try|-1|deterministic|innocuous|-|subtypes
--> cel_valid|1|deterministic|innocuous|-|-
--> cel_valid|2|deterministic|innocuous|-|-
--> cel_version|0|deterministic|innocuous|-|-

SELECT name FROM pragma_module_list WHERE name GLOB 'cel_*' ORDER BY 1;
--> cel_cache
--> cel_each
--> cel_filter
--> cel_functions

SELECT cel_version() GLOB '[0-9]*.[0-9]*.[0-9]*';
--> 1

-- Every declared example gives its declared result.
SELECT name, example, cel_json(example) FROM cel_functions
WHERE library <> 'protobuf' AND cel_json(example) IS NOT result;
SELECT count(*) > 250, sum(description = '' OR example = '' OR signature NOT LIKE '%->%') FROM cel_functions ;
--> 1|0
SELECT group_concat(library, ' ') FROM (SELECT DISTINCT library FROM cel_functions ORDER BY 1);
--> bindings comprehensions encoders lists math network optional protobuf regex sets standard strings text unicode
SELECT signature FROM cel_functions WHERE name = 'substring';
--> string.substring(int) -> string
--> string.substring(int, int) -> string
