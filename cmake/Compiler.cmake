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
