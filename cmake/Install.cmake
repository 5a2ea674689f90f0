include(CMakePackageConfigHelpers)

set(package_dir ${CMAKE_INSTALL_LIBDIR}/cmake/sqlite-cel)
install(TARGETS cel LIBRARY DESTINATION ${CMAKE_INSTALL_LIBDIR})
install(TARGETS sqlite_cel EXPORT sqlite-cel INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
install(EXPORT sqlite-cel NAMESPACE sqlite-cel:: FILE sqlite-cel-targets.cmake DESTINATION ${package_dir})
set(cxx_runtime ${CMAKE_CXX_IMPLICIT_LINK_LIBRARIES})
list(FILTER cxx_runtime INCLUDE REGEX "c\\+\\+")
configure_file(cmake/sqlite-cel-config.cmake.in sqlite-cel-config.cmake @ONLY)
# Every later release keeps a program working, whatever its number.
write_basic_package_version_file(sqlite-cel-config-version.cmake COMPATIBILITY AnyNewerVersion)
install(FILES ${PROJECT_BINARY_DIR}/sqlite-cel-config.cmake cmake/SystemLibraries.cmake
              ${PROJECT_BINARY_DIR}/sqlite-cel-config-version.cmake DESTINATION ${package_dir})
install(FILES README.md TYPE DOC)
install(DIRECTORY docs examples TYPE DOC USE_SOURCE_PERMISSIONS PATTERN __pycache__ EXCLUDE)
install(PROGRAMS tools/unpack-npm-package.sh DESTINATION ${CMAKE_INSTALL_DOCDIR}/tools)  # For an example.
# fast_float is all headers, so it is the one library whose code is within these files.
if(EXISTS /usr/share/doc/libfast-float-dev/copyright)
  install(FILES /usr/share/doc/libfast-float-dev/copyright TYPE DOC RENAME NOTICES.txt)
endif()
install(CODE "
  set(source [[${PROJECT_SOURCE_DIR}]])
  set(lib_dir [[${CMAKE_INSTALL_LIBDIR}]])
  set(doc_dir [[${CMAKE_INSTALL_DOCDIR}]])
  set(package_dir [[${package_dir}]])")
install(SCRIPT cmake/FinishInstall.cmake)

set(CPACK_GENERATOR DEB TGZ)
set(CEL_MAINTAINER "The sqlite-cel maintainers <sqlite-cel@example.invalid>" CACHE STRING
    "The .deb's Maintainer, as Name <address>")
set(CPACK_PACKAGE_CONTACT ${CEL_MAINTAINER})
set(CPACK_PACKAGE_DESCRIPTION "Filter rows, compute columns and run users' rules with CEL, over JSON,
protobuf and ordinary columns.")
set(CPACK_PACKAGE_FILE_NAME sqlite-cel-${PROJECT_VERSION}-${CMAKE_SYSTEM_NAME}-${CMAKE_SYSTEM_PROCESSOR})
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION database)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_DEPENDS tzdata)
# The libraries' development packages are needed only to link the static library.
set(CPACK_DEBIAN_PACKAGE_SUGGESTS
    "sqlite3, pkg-config, libsqlite3-dev, libre2-dev, libicu-dev, libsimdjson-dev, libcctz-dev, libprotobuf-dev")
include(CPack)
