# Tests labelled "host" use SQLite, and `make test-newest` runs them again on a newer one.

enable_testing()
find_package(GTest REQUIRED)

set(engine_objects $<TARGET_OBJECTS:cel_engine> $<TARGET_OBJECTS:cel_proto>)
set(test_data ${PROJECT_BINARY_DIR}/test_data)
file(MAKE_DIRECTORY ${test_data})

# A locale with a decimal comma, which the system may not have generated.
add_custom_command(OUTPUT ${test_data}/de_DE.UTF-8/LC_NUMERIC
                   COMMAND localedef -i de_DE -f UTF-8 ${test_data}/de_DE.UTF-8)
set(test_files ${test_data}/de_DE.UTF-8/LC_NUMERIC)

function(add_descriptor_set name source)
  cmake_path(GET source PARENT_PATH folder)
  add_custom_command(OUTPUT ${test_data}/${name}.desc DEPENDS ${source}
                     COMMAND protoc -I ${folder} ${ARGN} -o ${test_data}/${name}.desc ${source})
  set(test_files ${test_files} ${test_data}/${name}.desc PARENT_SCOPE)
endfunction()

if(CEL_WITH_PROTOBUF)
  set(protos ${PROJECT_SOURCE_DIR}/sql_tests/protos)
  add_descriptor_set(shop ${PROJECT_SOURCE_DIR}/examples/protobuf/shop.proto --include_imports)
  add_descriptor_set(zoo ${protos}/zoo.proto --include_imports)
  add_descriptor_set(zoo_changed ${protos}/zoo_changed.proto)
  add_descriptor_set(keeper_alone ${protos}/keeper.proto)
endif()
add_custom_target(test_data ALL DEPENDS ${test_files})

function(add_unit_tests name)
  add_executable(${name} ${ARGN})
  target_link_libraries(${name} PRIVATE GTest::gtest_main ${CEL_LIBRARIES})
  add_test(NAME ${name} COMMAND ${name} --gtest_brief=1 WORKING_DIRECTORY ${test_data})
endfunction()

file(GLOB_RECURSE sources CONFIGURE_DEPENDS engine/*_test.cc engine/testing/*.cc)
add_unit_tests(engine_tests ${sources} ${engine_objects})

# Each is a program of its own, because some replace the allocator or fork.
add_library(ext_testing OBJECT ext/testing/database.cc engine/testing/random.cc)
file(GLOB_RECURSE sources CONFIGURE_DEPENDS ext/*_test.cc)
foreach(source IN LISTS sources)
  cmake_path(GET source STEM name)
  add_unit_tests(${name} ${source})
  target_link_libraries(${name} PRIVATE ext_testing sqlite_cel SQLite::SQLite3 Threads::Threads)
  set_tests_properties(${name} PROPERTIES LABELS host ENVIRONMENT
                       "LOCPATH=${test_data};CEL_MODULE=$<TARGET_FILE:cel>")
  add_dependencies(${name} cel test_data)
endforeach()

add_executable(sql_test_runner sql_tests/runner/main.cc sql_tests/runner/script.cc)
target_link_libraries(sql_test_runner PRIVATE SQLite::SQLite3)
add_dependencies(sql_test_runner cel test_data)
if(CEL_SANITIZE)  # The sanitizer's runtime must find these before the module brings them in.
  target_link_libraries(sql_test_runner PRIVATE ${CEL_LIBRARIES})
endif()
file(GLOB sql_tests CONFIGURE_DEPENDS sql_tests/*.sql)
file(GLOB pages CONFIGURE_DEPENDS README.md docs/*.md)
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

if(NOT CEL_SANITIZE)  # The sqlite3 shell cannot load a sanitized module.
  add_test(NAME function_reference_is_current WORKING_DIRECTORY ${PROJECT_SOURCE_DIR} COMMAND
           sh -c "tools/function-reference.sh | diff docs/functions.md - || { echo 'run make docs'; exit 1; }")
  set_tests_properties(function_reference_is_current PROPERTIES ENVIRONMENT CEL_BUILD=${PROJECT_BINARY_DIR})
endif()

if(CEL_WITH_PROTOBUF)
  add_executable(conformance_runner conformance/runner.cc ${engine_objects})
  target_link_libraries(conformance_runner PRIVATE ${CEL_LIBRARIES})
endif()
