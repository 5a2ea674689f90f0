file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cc)
list(FILTER sources EXCLUDE REGEX "(_test|loadable)\\.cc$|/ext/testing/[^/]*$")
add_library(cel_glue OBJECT ${sources})
compile_in_batches(cel_glue)
set_source_files_properties(functions/connection.cc PROPERTIES
                            COMPILE_DEFINITIONS SQLITE_CEL_VERSION="${PROJECT_VERSION}")

set(objects $<TARGET_OBJECTS:cel_glue> $<TARGET_OBJECTS:cel_engine> $<TARGET_OBJECTS:cel_proto>)

add_library(cel MODULE loadable.cc ${objects})
set_target_properties(cel PROPERTIES PREFIX "" LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
target_link_libraries(cel PRIVATE ${CEL_LIBRARIES})

# The module exports only its entry points, and binds its own calls to itself, so that a copy of the
# file is independent of the first. It stays mapped once loaded: loadable.cc says why.
if(APPLE)
  set_target_properties(cel PROPERTIES SUFFIX .dylib)  # The ending that SQLite tries.
  target_link_options(cel PRIVATE LINKER:-exported_symbol,_sqlite3_cel_init
                      LINKER:-exported_symbol,_sqlite3_extension_init)
elseif(WIN32)
  target_sources(cel PRIVATE exports.def)
else()
  target_link_options(cel PRIVATE LINKER:--version-script=${CMAKE_CURRENT_SOURCE_DIR}/exports.map
                      LINKER:-Bsymbolic LINKER:-z,nodelete LINKER:--as-needed)
  if(NOT CEL_SANITIZE)
    target_link_options(cel PRIVATE LINKER:--no-undefined)
  endif()
endif()
if(CEL_BUNDLED)
  make_self_contained(cel)
endif()

add_library(sqlite_cel STATIC ${objects})
set_target_properties(sqlite_cel PROPERTIES EXPORT_NAME static PUBLIC_HEADER ${CMAKE_CURRENT_SOURCE_DIR}/sqlite_cel.h
                      ARCHIVE_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
# The installed package finds the libraries again, on the machine that uses it.
target_link_libraries(sqlite_cel INTERFACE "$<BUILD_INTERFACE:${CEL_LIBRARIES}>")
