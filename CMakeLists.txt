cmake_minimum_required(VERSION 3.22)
project(sqlite-cel VERSION 0.1.0 LANGUAGES C CXX
        DESCRIPTION "The Common Expression Language as a SQLite extension")

option(CEL_BUILD_TESTS "Build the tests and the conformance runner" OFF)
option(CEL_BUILD_FUZZERS "Build the libFuzzer targets, which need Clang" OFF)
option(CEL_WERROR "Treat compiler warnings as errors" OFF)
set(CEL_SANITIZE "" CACHE STRING "What to pass to -fsanitize=, such as address,undefined")

if(NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "" FORCE)
endif()

include(GNUInstallDirs)
include(cmake/Compiler.cmake)
include(cmake/Dependencies.cmake)

add_subdirectory(engine)
add_subdirectory(ext)
include(cmake/Install.cmake)
if(CEL_BUILD_TESTS)
  include(cmake/Tests.cmake)
endif()
if(CEL_BUILD_FUZZERS)
  include(cmake/Fuzzers.cmake)
endif()
