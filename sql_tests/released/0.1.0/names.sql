-- The SQL names of release 0.1.0.

INSERT INTO released_functions(name, arguments, flags) VALUES
  ('cel_cache_clear', 0, 'direct'),
  ('cel_cache_stats', 0, ''),
  ('cel_check', 1, 'deterministic innocuous'),
  ('cel_check', 2, 'deterministic innocuous'),
  ('cel_config', 1, 'direct'),
  ('cel_config', 2, 'direct'),
  ('cel_error', -1, 'deterministic innocuous subtypes'),
  ('cel_eval', -1, 'deterministic innocuous subtypes'),
  ('cel_explain', -1, 'deterministic innocuous subtypes'),
  ('cel_json', -1, 'deterministic innocuous subtypes'),
  ('cel_load_protos', 1, 'direct'),
  ('cel_match', -1, 'deterministic innocuous subtypes'),
  ('cel_plan', 2, 'direct'),
  ('cel_try', -1, 'deterministic innocuous subtypes'),
  ('cel_valid', 1, 'deterministic innocuous'),
  ('cel_valid', 2, 'deterministic innocuous'),
  ('cel_version', 0, 'deterministic innocuous');

INSERT INTO released_modules(name, columns) VALUES
  ('cel_cache', 'expr hits bytes'),
  ('cel_each', 'key value type'),
  ('cel_filter', ''),
  ('cel_functions', 'name signature library description example result');

INSERT INTO released_settings(name) VALUES
  ('max_expression_bytes'),
  ('max_steps'),
  ('max_memory_bytes'),
  ('cache_entries'),
  ('cache_bytes');

INSERT INTO released_libraries(name) VALUES
  ('bindings'), ('comprehensions'), ('encoders'), ('lists'), ('math'), ('network'), ('optional'),
  ('protobuf'), ('regex'), ('sets'), ('standard'), ('strings'), ('text'), ('unicode');
