# Tests labelled "host" use SQLite, and `make test-newest` runs them again on a newer one.

enable_testing()

set(engine_objects $<TARGET_OBJECTS:cel_engine> $<TARGET_OBJECTS:cel_proto>)
set(test_data ${PROJECT_BINARY_DIR}/test_data)
file(MAKE_DIRECTORY ${test_data})

function(add_unit_tests name)
  add_executable(${name} ${ARGN})
  target_link_libraries(${name} PRIVATE GTest::gtest_main ${CEL_LIBRARIES})
  add_test(NAME ${name} COMMAND ${name} --gtest_brief=1 WORKING_DIRECTORY ${test_data})
endfunction()

if(CEL_BUNDLED)
  include(cmake/SelfContainedTests.cmake)
  return()
endif()
include(cmake/SqlTests.cmake)

find_package(GTest REQUIRED)
file(GLOB_RECURSE sources CONFIGURE_DEPENDS engine/*_test.cc engine/testing/*.cc)
add_unit_tests(engine_tests ${sources} ${engine_objects})
compile_in_batches(engine_tests)

if(NOT CMAKE_SYSTEM_NAME STREQUAL "Linux")  # The rest use glibc's locales, allocator and loader.
  return()
endif()

# A locale with a decimal comma, which the system may not have generated.
add_custom_command(OUTPUT ${test_data}/de_DE.UTF-8/LC_NUMERIC
                   COMMAND localedef -i de_DE -f UTF-8 ${test_data}/de_DE.UTF-8)
add_custom_target(test_locale DEPENDS ${test_data}/de_DE.UTF-8/LC_NUMERIC)

# Each is a program of its own, because some replace the allocator or fork.
add_library(ext_testing OBJECT ext/testing/database.cc engine/testing/random.cc)
file(GLOB_RECURSE sources CONFIGURE_DEPENDS ext/*_test.cc)
foreach(source IN LISTS sources)
  cmake_path(GET source STEM name)
  add_unit_tests(${name} ${source})
  target_link_libraries(${name} PRIVATE ext_testing sqlite_cel SQLite::SQLite3 Threads::Threads)
  set_tests_properties(${name} PROPERTIES LABELS host ENVIRONMENT
                       "LOCPATH=${test_data};CEL_MODULE=$<TARGET_FILE:cel>")
  add_dependencies(${name} cel test_data test_locale)
endforeach()

if(NOT CEL_SANITIZE)  # The sqlite3 shell and Python cannot load a sanitized module.
  add_test(NAME function_reference_is_current WORKING_DIRECTORY ${PROJECT_SOURCE_DIR} COMMAND
           sh -c "tools/function-reference.sh | diff docs/functions.md - || { echo 'run make docs'; exit 1; }")
  set_tests_properties(function_reference_is_current PROPERTIES ENVIRONMENT CEL_BUILD=${PROJECT_BINARY_DIR})
  add_test(NAME tables_of_other_programs
           COMMAND /usr/bin/python3 -B ${PROJECT_SOURCE_DIR}/ext/tests/other_programs_test.py $<TARGET_FILE:cel>)
  set_tests_properties(tables_of_other_programs PROPERTIES LABELS host SKIP_RETURN_CODE 77)
endif()

if(CEL_WITH_PROTOBUF)
  add_executable(conformance_runner conformance/runner.cc ${engine_objects})
  target_link_libraries(conformance_runner PRIVATE ${CEL_LIBRARIES})
endif()
