# The SQL tests and the manual's examples, which run on every platform.

function(add_descriptor_set name source)
  cmake_path(GET source PARENT_PATH folder)
  add_custom_command(OUTPUT ${test_data}/${name}.desc DEPENDS ${source}
                     COMMAND protoc -I ${folder} ${ARGN} -o ${test_data}/${name}.desc ${source})
  set(descriptor_sets ${descriptor_sets} ${test_data}/${name}.desc PARENT_SCOPE)
endfunction()

if(CEL_WITH_PROTOBUF)
  set(protos ${PROJECT_SOURCE_DIR}/sql_tests/protos)
  add_descriptor_set(shop ${PROJECT_SOURCE_DIR}/examples/protobuf/shop.proto --include_imports)
  add_descriptor_set(zoo ${protos}/zoo.proto --include_imports)
  add_descriptor_set(zoo_changed ${protos}/zoo_changed.proto)
  add_descriptor_set(keeper_alone ${protos}/keeper.proto)
endif()
add_custom_target(test_data ALL DEPENDS ${descriptor_sets})

file(GLOB sources CONFIGURE_DEPENDS sql_tests/runner/*.cc)
add_executable(sql_test_runner ${sources})
target_link_libraries(sql_test_runner PRIVATE SQLite::SQLite3)
add_dependencies(sql_test_runner cel test_data)
if(CEL_SANITIZE)  # The sanitizer's runtime must find these before the module brings them in.
  target_link_libraries(sql_test_runner PRIVATE ${CEL_LIBRARIES})
endif()
file(GLOB sql_tests CONFIGURE_DEPENDS sql_tests/*.sql)
file(GLOB pages CONFIGURE_DEPENDS README.md docs/*.md)
# It needs the shell's commands, so examples/tutorial runs it.
list(FILTER pages EXCLUDE REGEX "/tutorial\\.md$")
foreach(script IN LISTS sql_tests pages)
  cmake_path(RELATIVE_PATH script BASE_DIRECTORY ${PROJECT_SOURCE_DIR} OUTPUT_VARIABLE name)
  file(STRINGS ${script} blocks REGEX "^```sql")
  if(blocks OR script IN_LIST sql_tests)
    add_test(NAME ${name} COMMAND sql_test_runner $<TARGET_FILE:cel> ${script} WORKING_DIRECTORY ${test_data})
    set_tests_properties(${name} PROPERTIES LABELS host SKIP_RETURN_CODE 77)
  endif()
endforeach()
add_test(NAME every_sql_function_has_a_test
         COMMAND sql_test_runner $<TARGET_FILE:cel> --coverage ${sql_tests})
