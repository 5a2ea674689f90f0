find_package(PkgConfig REQUIRED)
find_package(Threads REQUIRED)
find_package(SQLite3 3.38 REQUIRED)

# pkg-config also names the Abseil libraries that newer versions of RE2 and protobuf need.
pkg_check_modules(RE2 REQUIRED re2)
pkg_check_modules(ICU REQUIRED icu-i18n icu-uc)
pkg_check_modules(PROTOBUF QUIET protobuf)
foreach(name IN ITEMS simdjson cctz)
  find_library(${name}_LIBRARY ${name} REQUIRED)
endforeach()
find_path(simdjson_INCLUDE_DIR simdjson.h REQUIRED)
find_path(cctz_INCLUDE_DIR cctz/time_zone.h REQUIRED)

# Not an option(), whose cached default would outlast installing the library.
set(CEL_PROTOBUF AUTO CACHE STRING "Support protobuf messages: ON, OFF, or AUTO for when it is found")
if(CEL_PROTOBUF STREQUAL "AUTO")
  set(CEL_WITH_PROTOBUF ${PROTOBUF_FOUND})
elseif(CEL_PROTOBUF AND NOT PROTOBUF_FOUND)
  message(FATAL_ERROR "CEL_PROTOBUF is on, but libprotobuf was not found")
else()
  set(CEL_WITH_PROTOBUF ${CEL_PROTOBUF})
endif()

include_directories(SYSTEM ${SQLite3_INCLUDE_DIRS} ${RE2_INCLUDE_DIRS} ${ICU_INCLUDE_DIRS}
                    ${simdjson_INCLUDE_DIR} ${cctz_INCLUDE_DIR} ${PROTOBUF_INCLUDE_DIRS})
set(CEL_LIBRARIES ${RE2_LDFLAGS} ${ICU_LDFLAGS} ${simdjson_LIBRARY} ${cctz_LIBRARY})
if(CEL_WITH_PROTOBUF)
  list(APPEND CEL_LIBRARIES ${PROTOBUF_LDFLAGS})
  message(STATUS "Protobuf messages: on")
else()
  message(STATUS "Protobuf messages: off")
endif()
