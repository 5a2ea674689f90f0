# Removes what `make install` put under a prefix, and the folders of our own that this empties.
# Usage: cmake -DROOT=DESTDIR/PREFIX -P Uninstall.cmake
cmake_minimum_required(VERSION 3.22)
cmake_path(ABSOLUTE_PATH ROOT)
file(GLOB manifests ${ROOT}/lib*/cmake/sqlite-cel/installed-files.txt
     ${ROOT}/lib/*/cmake/sqlite-cel/installed-files.txt)
if(NOT manifests)
  message(FATAL_ERROR "sqlite-cel is not installed under ${ROOT}; give the PREFIX that you installed with")
endif()

foreach(manifest IN LISTS manifests)
  file(STRINGS ${manifest} names ENCODING UTF-8)
  foreach(name IN LISTS names)
    file(REMOVE ${ROOT}/${name})
    cmake_path(GET name PARENT_PATH folder)
    while(folder MATCHES "/sqlite-cel(/|$)")
      file(GLOB left ${ROOT}/${folder}/*)
      if(NOT left)
        file(REMOVE_RECURSE ${ROOT}/${folder})
      endif()
      cmake_path(GET folder PARENT_PATH folder)
    endwhile()
  endforeach()
endforeach()
