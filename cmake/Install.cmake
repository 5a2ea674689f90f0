include(CMakePackageConfigHelpers)

set(package_dir ${CMAKE_INSTALL_LIBDIR}/cmake/sqlite-cel)
install(TARGETS cel LIBRARY DESTINATION ${CMAKE_INSTALL_LIBDIR})
install(TARGETS sqlite_cel EXPORT sqlite-cel INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
install(EXPORT sqlite-cel NAMESPACE sqlite-cel:: FILE sqlite-cel-config.cmake DESTINATION ${package_dir})
# Every later release keeps a program working, whatever its number.
write_basic_package_version_file(sqlite-cel-config-version.cmake COMPATIBILITY AnyNewerVersion)
install(FILES ${PROJECT_BINARY_DIR}/sqlite-cel-config-version.cmake DESTINATION ${package_dir})
install(FILES README.md TYPE DOC)
install(DIRECTORY docs examples TYPE DOC USE_SOURCE_PERMISSIONS)

set(CPACK_GENERATOR DEB TGZ)
set(CPACK_PACKAGE_CONTACT "The sqlite-cel maintainers")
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
    "sqlite3, libsqlite3-dev, libre2-dev, libicu-dev, libsimdjson-dev, libcctz-dev, libprotobuf-dev")
include(CPack)
