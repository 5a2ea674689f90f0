# Takes the place of Dependencies.cmake for `make dist`: the module holds its libraries, their data
# and the C++ runtime, and needs only the C library. CEL_BUNDLED is the folder in which
# packaging/libraries/build.sh built them.
set(glibc_floor 2.17)
set(recipes ${PROJECT_SOURCE_DIR}/packaging/module)
find_program(python python3 HINTS /usr/bin REQUIRED)

include(${CEL_BUNDLED}/libraries.cmake)
set(CEL_WITH_PROTOBUF ON)
set(CEL_LIBRARIES -Wl,--whole-archive bundled::protobuf_types -Wl,--no-whole-archive)
foreach(name IN ITEMS protobuf icu_collation icu_common re2 simdjson cctz)
  list(APPEND CEL_LIBRARIES bundled::${name})
  include_directories(SYSTEM $<TARGET_PROPERTY:bundled::${name},INTERFACE_INCLUDE_DIRECTORIES>)
endforeach()
add_compile_definitions($<TARGET_PROPERTY:bundled::icu_common,INTERFACE_COMPILE_DEFINITIONS>
                        CEL_BUILT_IN_ZONES)
if(NOT WIN32)
  add_compile_options(-ffunction-sections -fdata-sections)
endif()

# These headers suit any platform, but the rest of /usr/include does not.
file(COPY /usr/include/sqlite3.h /usr/include/sqlite3ext.h /usr/include/fast_float
     DESTINATION ${PROJECT_BINARY_DIR}/include)
include_directories(SYSTEM ${PROJECT_BINARY_DIR}/include cmake/abseil-cctz)

file(GLOB icu_data ${CEL_BUNDLED}/../sources/icu/source/data/in/icudt*l.dat)
add_custom_command(OUTPUT data.c COMMAND ${python} -B ${recipes}/embed_data.py ${icu_data} ${PROJECT_BINARY_DIR}/data.c
                   DEPENDS ${recipes}/embed_data.py ${icu_data} /usr/share/zoneinfo/tzdata.zi)
add_library(cel_data STATIC data.c ${recipes}/built_in_zones.cc)
set_property(TARGET bundled::icu_common bundled::cctz APPEND PROPERTY INTERFACE_LINK_LIBRARIES cel_data)
target_link_libraries(cel_data PRIVATE bundled::cctz)

if(NOT WIN32)
  set(old_glibc ${PROJECT_BINARY_DIR}/old-glibc)
  add_custom_command(OUTPUT ${old_glibc}/libc.so DEPENDS ${recipes}/old_glibc.py
                     COMMAND ${python} -B ${recipes}/old_glibc.py ${CMAKE_C_COMPILER} ${glibc_floor} ${old_glibc})
  add_custom_target(old_glibc DEPENDS ${old_glibc}/libc.so)
endif()

function(make_self_contained module)
  target_link_options(${module} PRIVATE -s)
  if(WIN32)
    target_link_options(${module} PRIVATE -static LINKER:--no-insert-timestamp)
  else()
    target_sources(${module} PRIVATE ${recipes}/newer_glibc.c)
    target_link_options(${module} PRIVATE -static-libstdc++ -static-libgcc -L${old_glibc}
                        LINKER:--gc-sections LINKER:-z,relro LINKER:-z,now LINKER:-z,noexecstack)
    add_dependencies(${module} old_glibc)
  endif()
endfunction()
# A file that is compiled for another instruction set does without the precompiled headers.
add_compile_options(-Wno-error=invalid-pch)
