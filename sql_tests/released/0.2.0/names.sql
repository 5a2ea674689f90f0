-- The SQL names that were new in release 0.2.0.

INSERT INTO released_functions(name, arguments, flags) VALUES
  ('cel_define', 2, 'direct'),
  ('cel_partial', -1, 'deterministic innocuous subtypes'),
  ('cel_plan', -1, 'direct'),
  ('cel_shape', 1, 'deterministic innocuous');

INSERT INTO released_modules(name, columns) VALUES
  ('cel_rules', ''),
  ('cel_skipped', 'id error');

INSERT INTO released_libraries(name) VALUES
  ('format'), ('maps'), ('protovalidate'), ('quantity'), ('semver'), ('url');
