set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_CXX_VISIBILITY_PRESET hidden)
set(CMAKE_VISIBILITY_INLINES_HIDDEN ON)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_CXX_FLAGS_RELEASE "-O2 -DNDEBUG")
set(CMAKE_CXX_FLAGS_CHECKED "-O1 -g1")  # The build type for sanitizers and fuzzers.

# A fused multiply-add rounds differently, and an index must not depend on the processor.
add_compile_options(-ffp-contract=off)
if(WIN32)
  # GCC bug 54412: on Windows it spills wide vectors to a stack that it has not aligned for them.
  add_compile_options($<$<CXX_COMPILER_ID:GNU>:-Wa,-muse-unaligned-vector-move>)
elseif(NOT APPLE)
  add_compile_options(-fno-plt)
endif()
add_compile_options(-Wall -Wextra -Wpedantic -Wshadow -Wconversion -Wno-sign-conversion)
if(CEL_WERROR)
  add_compile_options(-Werror)
endif()
if(CMAKE_CXX_COMPILER_ID STREQUAL "GNU")
  # It would move a Value's two words through a vector register, and stall on every call's result.
  add_compile_options(-fno-tree-slp-vectorize)
  if(CMAKE_CXX_COMPILER_VERSION VERSION_LESS 13)
    add_compile_options(-Wno-restrict)  # GCC bug 105329: false alarms in std::string.
    if(WIN32)
      add_compile_options(-Wno-array-bounds -Wno-stringop-overflow -Wno-stringop-overread)  # More of them.
    endif()
  endif()
endif()

if(CEL_SANITIZE)
  add_compile_options(-fsanitize=${CEL_SANITIZE} -fno-sanitize-recover=all -fno-omit-frame-pointer)
  add_link_options(-fsanitize=${CEL_SANITIZE})
  add_compile_definitions(CEL_SANITIZED _GLIBCXX_ASSERTIONS)
endif()
if(CEL_BUILD_FUZZERS)
  add_compile_options(-fsanitize=fuzzer-no-link)
endif()

include_directories(${PROJECT_SOURCE_DIR})

# Most of the time that a file takes goes to the standard library's templates. So the files of a
# folder are compiled several at a time, and a name that is private to a file must be unique in its
# folder. CEL_BATCHES=OFF makes rebuilding a single file quicker.
function(compile_in_batches target)
  if(NOT CEL_BATCHES)
    return()
  endif()
  get_target_property(sources ${target} SOURCES)
  # Each of the scanner's back ends is compiled for its own instruction set.
  list(FILTER sources EXCLUDE REGEX "/json/scanner/|^\\$<")
  foreach(source IN LISTS sources)
    cmake_path(GET source PARENT_PATH folder)
    cmake_path(GET folder FILENAME folder)
    if(NOT DEFINED seen_in_${folder})
      set(seen_in_${folder} 0)
    endif()
    math(EXPR batch "${seen_in_${folder}} / 12")
    math(EXPR seen_in_${folder} "${seen_in_${folder}} + 1")
    set_source_files_properties(${source} PROPERTIES UNITY_GROUP ${folder}_${batch})
  endforeach()
  set_target_properties(${target} PROPERTIES UNITY_BUILD ON UNITY_BUILD_MODE GROUP)
endfunction()
