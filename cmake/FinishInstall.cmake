# Runs last in an installation, whose prefix is not known any sooner. Install.cmake sets `source`,
# `lib_dir`, `doc_dir` and `package_dir`.
get_filename_component(prefix "${CMAKE_INSTALL_PREFIX}" ABSOLUTE)
string(REGEX REPLACE "/$" "" prefix "${prefix}")

# A tarball can be unpacked anywhere, so its manual can only name the module from its top folder.
if(prefix MATCHES "/_CPack_Packages/[^/]*/TGZ/")
  set(module ${lib_dir}/cel)
else()
  set(module ${prefix}/${lib_dir}/cel)
endif()
if(module MATCHES " ")
  set(module "'${module}'")
endif()

# Installs a file of the checkout with what matches a pattern replaced.
function(install_adapted name old new)
  file(READ ${source}/${name} text)
  string(REGEX REPLACE "${old}" "${new}" text "${text}")
  file(WRITE "$ENV{DESTDIR}${prefix}/${doc_dir}/${name}" "${text}")
endfunction()

file(GLOB pages RELATIVE ${source} ${source}/README.md ${source}/docs/*.md)
foreach(page IN LISTS pages)
  install_adapted(${page} "[.]load build/cel" ".load ${module}")
endforeach()
file(RELATIVE_PATH up /${doc_dir}/examples/any /)
string(CONFIGURE [[
CEL_PREFIX=$(cd "@up@" && pwd)
CEL_BUILD=${CEL_BUILD:-${XDG_CACHE_HOME:-$HOME/.cache}/sqlite-cel/examples}
export CEL_MODULE="$CEL_PREFIX/@lib_dir@/cel"
]] installed @ONLY)
install_adapted(examples/common.sh "# Installing replaces[^\n]*\n[^\n]*\n[^\n]*\n" "${installed}")
install_adapted(examples/README.md "Run `make` first, then any folder's `run.sh`. `make examples`"
                "Run any folder's `run.sh`. Here `check.sh`")

# The list that `make uninstall` reads. It is installed, so that it outlasts the build folder.
set(manifest ${prefix}/${package_dir}/installed-files.txt)
list(APPEND CMAKE_INSTALL_MANIFEST_FILES ${manifest})
set(names "")
foreach(file IN LISTS CMAKE_INSTALL_MANIFEST_FILES)
  get_filename_component(file "${file}" ABSOLUTE)
  file(RELATIVE_PATH name "${prefix}/" "${file}")
  string(APPEND names "${name}\n")
endforeach()
file(WRITE "$ENV{DESTDIR}${manifest}" "${names}")
