file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cc)
list(FILTER sources EXCLUDE REGEX "(_test|loadable)\\.cc$|/ext/testing/[^/]*$")
add_library(cel_glue OBJECT ${sources})
set_source_files_properties(functions/connection.cc PROPERTIES
                            COMPILE_DEFINITIONS SQLITE_CEL_VERSION="${PROJECT_VERSION}")

set(objects $<TARGET_OBJECTS:cel_glue> $<TARGET_OBJECTS:cel_engine> $<TARGET_OBJECTS:cel_proto>)

add_library(cel MODULE loadable.cc ${objects})
set_target_properties(cel PROPERTIES PREFIX "" LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
target_link_libraries(cel PRIVATE ${CEL_LIBRARIES})
# ICU, protobuf and cctz keep process-wide state, so the module stays mapped once it is loaded.
target_link_options(cel PRIVATE LINKER:--version-script=${CMAKE_CURRENT_SOURCE_DIR}/exports.map
                    LINKER:-z,nodelete LINKER:--as-needed)
if(NOT CEL_SANITIZE)
  target_link_options(cel PRIVATE LINKER:--no-undefined)
endif()

add_library(sqlite_cel STATIC ${objects})
set_target_properties(sqlite_cel PROPERTIES EXPORT_NAME static PUBLIC_HEADER ${CMAKE_CURRENT_SOURCE_DIR}/sqlite_cel.h
                      ARCHIVE_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
target_link_libraries(sqlite_cel INTERFACE ${CEL_LIBRARIES} stdc++ m)
