# What `cmake --install` and the Debian package hold.
include(GNUInstallDirs)
include(CMakePackageConfigHelpers)

install(TARGETS knaster)
install(FILES ${PROJECT_SOURCE_DIR}/docs/knaster.1 DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
# The program carries its library and lessons within it. These copies are for reading, and for writing more like them.
install(DIRECTORY ${PROJECT_SOURCE_DIR}/library ${PROJECT_SOURCE_DIR}/tutorials
        DESTINATION ${CMAKE_INSTALL_DATADIR}/knaster)
install(DIRECTORY ${PROJECT_SOURCE_DIR}/docs api/example DESTINATION ${CMAKE_INSTALL_DOCDIR} PATTERN *.1 EXCLUDE)
install(FILES ${PROJECT_SOURCE_DIR}/README.md ${PROJECT_SOURCE_DIR}/LICENSE DESTINATION ${CMAKE_INSTALL_DOCDIR})

set(package_folder ${CMAKE_INSTALL_LIBDIR}/cmake/knaster)
install(TARGETS knaster_api EXPORT knaster INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
install(FILES api/knaster.hpp DESTINATION ${CMAKE_INSTALL_INCLUDEDIR}/knaster)
install(EXPORT knaster NAMESPACE knaster:: FILE knaster-config.cmake DESTINATION ${package_folder})
write_basic_package_version_file(knaster-config-version.cmake COMPATIBILITY SameMinorVersion)
install(FILES ${CMAKE_CURRENT_BINARY_DIR}/knaster-config-version.cmake DESTINATION ${package_folder})

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_CONTACT "The knaster project")
set(CPACK_PACKAGE_DESCRIPTION "knaster proves, refutes, repairs and finds bounds on the solutions of recurrences.")
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION math)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS ON)
include(CPack)
