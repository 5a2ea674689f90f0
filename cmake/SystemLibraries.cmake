# Finds the system's libraries, and sets CEL_LIBRARIES to what the module links. The installed CMake
# package runs this too, so that it finds them on the user's machine and names no path of ours.
# Sets CEL_MISSING to those that it cannot find.

set(CEL_LIBRARIES "")
set(CEL_INCLUDE_DIRS "")
set(CEL_MISSING "")

# pkg-config also names the Abseil libraries that newer versions of RE2 and protobuf need.
macro(cel_use_package name)
  pkg_check_modules(CEL_${name} QUIET ${ARGN})
  if(CEL_${name}_FOUND)
    list(APPEND CEL_LIBRARIES ${CEL_${name}_LINK_LIBRARIES})
    list(APPEND CEL_INCLUDE_DIRS ${CEL_${name}_INCLUDE_DIRS})
  else()
    list(APPEND CEL_MISSING ${name})
  endif()
endmacro()

macro(cel_use_library name header)
  find_library(CEL_${name}_LIBRARY ${name})
  find_path(CEL_${name}_INCLUDE_DIR ${header})
  if(CEL_${name}_LIBRARY AND CEL_${name}_INCLUDE_DIR)
    list(APPEND CEL_LIBRARIES ${CEL_${name}_LIBRARY})
    list(APPEND CEL_INCLUDE_DIRS ${CEL_${name}_INCLUDE_DIR})
  else()
    list(APPEND CEL_MISSING ${name})
  endif()
endmacro()

cel_use_package(RE2 re2)
cel_use_package(ICU icu-i18n icu-uc)
cel_use_library(simdjson simdjson.h)
if(CEL_CCTZ_FROM_ABSEIL)
  cel_use_package(Abseil absl_time_zone absl_civil_time)
else()
  cel_use_library(cctz cctz/time_zone.h)
endif()
if(CEL_WITH_PROTOBUF)
  cel_use_package(protobuf protobuf)
endif()
