include(CMakePackageConfigHelpers)

set(package_dir ${CMAKE_INSTALL_LIBDIR}/cmake/wormpath)
install(TARGETS wormpath EXPORT wormpath-targets)
install(DIRECTORY include/wormpath TYPE INCLUDE)
install(EXPORT wormpath-targets NAMESPACE wormpath:: DESTINATION ${package_dir})
# A program written against one release works with every later one.
write_basic_package_version_file(wormpath-config-version.cmake COMPATIBILITY AnyNewerVersion)
install(FILES cmake/wormpath-config.cmake ${PROJECT_BINARY_DIR}/wormpath-config-version.cmake
  DESTINATION ${package_dir})

if(WORMPATH_BUILD_PROGRAMS)
  install(TARGETS wormpath_cli wormpath-mock)
  install(DIRECTORY config/ DESTINATION ${CMAKE_INSTALL_DATADIR}/wormpath/presets)
  install(FILES packaging/wormpath.1 packaging/wormpath-mock.1 DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
  install(FILES packaging/wormpath.bash RENAME wormpath
    DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions)
endif()
install(FILES README.md TYPE DOC)
install(DIRECTORY docs examples TYPE DOC)

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_CONTACT "The wormpath maintainers")
set(CPACK_PACKAGE_DESCRIPTION
  "A command-line tool and C++ library that finds short paths between people on Bluesky,
Mastodon, GitHub or any paged JSON API, for as few requests as it can.")
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION science)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
# These libraries are needed at versions that their symbols alone do not show.
set(CPACK_DEBIAN_PACKAGE_DEPENDS
  "ca-certificates, libcurl4 (>= 7.80), libexpat1 (>= 2.4), libsqlite3-0 (>= 3.37)")
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS graphviz)
# Only for linking a program of one's own against the static library.
set(CPACK_DEBIAN_PACKAGE_SUGGESTS
  "libarchive-dev, libcurl4-openssl-dev, libexpat1-dev, libsqlite3-dev, libfmt-dev, libtomlplusplus-dev, libutf8proc-dev, pkg-config, zlib1g-dev")
include(CPack)
