# The tests of a self-contained module, which may run under an emulator. No library for that
# platform is installed, so SQLite and GoogleTest are built from source, without optimising.
set(CEL_SQLITE_SOURCE "" CACHE FILEPATH "The sqlite3.c for the tests to run on")

add_library(test_sqlite STATIC ${CEL_SQLITE_SOURCE})
target_compile_options(test_sqlite PRIVATE -O0 -w)
target_compile_definitions(test_sqlite PRIVATE SQLITE_STRICT_SUBTYPE=1 SQLITE_ENABLE_MATH_FUNCTIONS
                           SQLITE_ENABLE_FTS5 SQLITE_ENABLE_DBSTAT_VTAB)
add_library(SQLite::SQLite3 ALIAS test_sqlite)
include(cmake/SqlTests.cmake)
target_compile_options(sql_test_runner PRIVATE -O0)

# Only this build runs the JSON scanner's code for ARM.
if(CMAKE_SYSTEM_PROCESSOR STREQUAL "aarch64")
  set(folder /usr/src/googletest/googletest)
  add_library(test_gtest STATIC ${folder}/src/gtest-all.cc ${folder}/src/gtest_main.cc)
  target_include_directories(test_gtest SYSTEM PUBLIC ${folder}/include PRIVATE ${folder})
  target_compile_options(test_gtest PUBLIC -O0 PRIVATE -w)
  add_library(GTest::gtest_main ALIAS test_gtest)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS engine/json/*_test.cc engine/testing/*.cc)
  add_unit_tests(json_tests ${sources} ${engine_objects})
  compile_in_batches(json_tests)
  set_tests_properties(json_tests PROPERTIES ENVIRONMENT "GTEST_FILTER=Scanners.*:*/neon:Copying.*")
endif()
