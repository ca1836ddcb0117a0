pkg_check_modules(HTTPLIB REQUIRED IMPORTED_TARGET GLOBAL cpp-httplib)

# Only the programs use this, so the library and the Python package need no cpp-httplib.
add_library(wormpath_loopback STATIC listener.cpp)
wormpath_show_folder(wormpath_loopback loopback)
target_link_libraries(wormpath_loopback PUBLIC PkgConfig::HTTPLIB Threads::Threads)
