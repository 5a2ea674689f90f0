# The libraries of the self-contained module, as static archives that can go into a shared object.
# build.sh copies this file beside the sources that fetch.sh unpacks.
#
# Their own build systems make tools and features that we do not use, and take several times as
# long. Each library is compiled here as one unit, less the files whose private names would clash.
cmake_minimum_required(VERSION 3.22)
project(sqlite-cel-libraries LANGUAGES C CXX)

set(CMAKE_CXX_STANDARD 17)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_CXX_VISIBILITY_PRESET hidden)
set(CMAKE_VISIBILITY_INLINES_HIDDEN ON)
add_compile_options(-O2 -DNDEBUG -w -ffp-contract=off)
if(WIN32)
  add_compile_options(-Wa,-mbig-obj)
  # Some files include windows.h, whose macros would rename things in the others.
  set(protobuf_apart io/io_win32.cc stubs/common.cc)
  set(icu_apart ucat.cpp)
else()
  add_compile_options(-ffunction-sections -fdata-sections)
endif()

# add_archive(NAME FOLDER SOURCES patterns... [WITHOUT regex] [APART files...])
function(add_archive name folder)
  cmake_parse_arguments(PARSE_ARGV 2 arg "" WITHOUT "SOURCES;APART")
  list(TRANSFORM arg_SOURCES PREPEND ${folder}/)
  list(TRANSFORM arg_APART PREPEND ${folder}/)
  file(GLOB sources ${arg_SOURCES})
  if(arg_WITHOUT)
    list(FILTER sources EXCLUDE REGEX "(${arg_WITHOUT})[^/]*$")
  endif()
  add_library(${name} STATIC ${sources} ${arg_APART})
  set_target_properties(${name} PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)
  set_source_files_properties(${arg_APART} PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
endfunction()

set(folder protobuf/src/google/protobuf)
add_archive(protobuf ${folder}
            SOURCES *.cc io/*.cc stubs/*.cc util/*.cc util/internal/*.cc
            WITHOUT "test|\\.pb\\.|differencer|field_comparator|time_util|delimited|gzip|printer"
            APART descriptor.pb.cc dynamic_message.cc extension_set_heavy.cc
                  util/internal/json_stream_parser.cc stubs/bytestream.cc ${protobuf_apart})
target_include_directories(protobuf PUBLIC protobuf/src)
set_target_properties(protobuf PROPERTIES UNITY_BUILD_CODE_AFTER_INCLUDE
                      "#ifdef PROTOBUF_NAMESPACE\n#include <google/protobuf/port_undef.inc>\n#endif")
# These register themselves at start-up and nothing names them, so they are linked whole.
set(types any api duration empty field_mask source_context struct timestamp type wrappers)
list(TRANSFORM types REPLACE ".+" "${folder}/\\0.pb.cc")
add_library(protobuf_types STATIC ${types})
target_include_directories(protobuf_types PRIVATE protobuf/src)
target_compile_options(protobuf_types PRIVATE -O1)

add_archive(icu_common icu/source/common
            SOURCES *.cpp
            WITHOUT "locdistance|localematcher|loclikelysubtags"
            APART filteredbrk.cpp ubidi_props.cpp ucase.cpp ucharstriebuilder.cpp umutablecptrie.cpp
                  unames.cpp uniset_closure.cpp unormcmp.cpp uresbund.cpp uresdata.cpp
                  uscript_props.cpp utext.cpp utrie.cpp utrie_swap.cpp uvector.cpp ${icu_apart})
target_include_directories(icu_common PUBLIC icu/source/common)
target_compile_definitions(icu_common PRIVATE U_COMMON_IMPLEMENTATION U_ENABLE_DYLOAD=0)
# Without file access, no data on the user's machine can stand in for ours.
target_compile_definitions(icu_common PUBLIC U_STATIC_IMPLEMENTATION UCONFIG_NO_FILE_IO=1
                           UCONFIG_NO_CONVERSION=1 U_CHARSET_IS_UTF8=1 UCONFIG_NO_FORMATTING=1
                           UCONFIG_NO_IDNA=1 UCONFIG_NO_SERVICE=1)

add_archive(icu_collation icu/source/i18n
            SOURCES bocsu.cpp col*.cpp rulebasedcollator.cpp sortkey.cpp ucol*.cpp ucln_in.cpp
                    u*collationiterator.cpp
            APART ucol_sit.cpp)
target_include_directories(icu_collation PUBLIC icu/source/i18n)
target_compile_definitions(icu_collation PRIVATE U_I18N_IMPLEMENTATION)
target_link_libraries(icu_collation PUBLIC icu_common)

file(GLOB sources re2/re2/*.cc)
list(FILTER sources EXCLUDE REGEX "(prefilter|filtered_re2|mimics_pcre)[^/]*$")
add_library(re2 STATIC ${sources} re2/util/rune.cc re2/util/strutil.cc)
target_include_directories(re2 PUBLIC re2)
target_compile_definitions(re2 PRIVATE NOMINMAX)

add_library(simdjson STATIC simdjson/singleheader/simdjson.cpp)
target_include_directories(simdjson PUBLIC simdjson/singleheader)

add_archive(cctz abseil/absl/time/internal/cctz/src
            SOURCES *.cc WITHOUT "_test|_benchmark|time_zone_format" APART time_zone_posix.cc)
target_include_directories(cctz PUBLIC abseil)

export(TARGETS protobuf protobuf_types icu_common icu_collation re2 simdjson cctz
       NAMESPACE bundled:: FILE libraries.cmake)
