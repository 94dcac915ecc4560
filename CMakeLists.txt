cmake_minimum_required(VERSION 3.20)

file(STRINGS internal/version/version.go version_line REGEX "^const Number")
string(REGEX MATCH "[0-9]+\\.[0-9]+\\.[0-9]+" version "${version_line}")
project(hopbridge VERSION ${version} LANGUAGES C CXX)

set(HOPBRIDGE_NS3 AUTO CACHE STRING "Build the ns-3 module: ON, OFF, or AUTO to build it if ns-3 is found")
option(BUILD_TESTING "Build the tests, examples and benchmarks" OFF)
if(NOT CMAKE_SOURCE_DIR STREQUAL PROJECT_SOURCE_DIR)
  set(BUILD_TESTING OFF) # in a project that fetches hopbridge, the option is about that project's tests
endif()
option(HOPBRIDGE_SANITIZE "Build the C and C++ with the address and undefined-behaviour sanitizers" OFF)
option(HOPBRIDGE_WERROR "Treat compiler warnings as errors" OFF)

if(NOT CMAKE_BUILD_TYPE AND CMAKE_SOURCE_DIR STREQUAL PROJECT_SOURCE_DIR)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "The kind of build" FORCE)
endif()
set(CMAKE_C_STANDARD 11)
add_compile_options(-Wall -Wextra $<$<BOOL:${HOPBRIDGE_WERROR}>:-Werror>)
if(HOPBRIDGE_SANITIZE)
  add_compile_options(-fsanitize=address,undefined -fno-sanitize-recover=all -O0 -g1)
  add_link_options(-fsanitize=address,undefined)
endif()

# The build tree is laid out like an installation, and both can be moved: the
# command finds its runner, and the runner its libraries, by relative paths.
set(bin_dir "${PROJECT_BINARY_DIR}/bin")
set(lib_dir "${PROJECT_BINARY_DIR}/lib")
set(libexec_dir "${PROJECT_BINARY_DIR}/libexec/hopbridge")
set(CMAKE_BUILD_RPATH_USE_ORIGIN ON)
set(CMAKE_INSTALL_RPATH_USE_LINK_PATH ON)

if(BUILD_TESTING)
  enable_testing()
endif()

include(cmake/Go.cmake)
add_subdirectory(cbridge)

hopbridge_go_build(hopbridge_command "${bin_dir}/hopbridge" ./gocore/cmd/hopbridge)
install(PROGRAMS "${bin_dir}/hopbridge" DESTINATION bin)

set(with_ns3 OFF)
if(HOPBRIDGE_NS3)
  include(cmake/Ns3.cmake)
  hopbridge_find_ns3(with_ns3 problem)
  if(with_ns3)
    add_subdirectory(ns3-module)
  elseif(HOPBRIDGE_NS3 STREQUAL "AUTO")
    message(WARNING "Building without ns-3, so only --sim ideal will work. ${problem}")
  else()
    message(FATAL_ERROR "${problem}")
  endif()
endif()

add_subdirectory(cooja-plugin)

include(CMakePackageConfigHelpers)
configure_file(cmake/hopbridgeConfig.cmake.in package/hopbridgeConfig.cmake @ONLY)
write_basic_package_version_file(package/hopbridgeConfigVersion.cmake COMPATIBILITY AnyNewerVersion)
install(FILES cmake/Ns3.cmake
              "${PROJECT_BINARY_DIR}/package/hopbridgeConfig.cmake"
              "${PROJECT_BINARY_DIR}/package/hopbridgeConfigVersion.cmake"
        DESTINATION lib/cmake/hopbridge)
install(FILES README.md LICENSE DESTINATION share/doc/hopbridge)
install(DIRECTORY docs DESTINATION share/doc/hopbridge)
include(cmake/Share.cmake)
if(CMAKE_SOURCE_DIR STREQUAL PROJECT_SOURCE_DIR)
  include(cmake/Package.cmake)
endif()

if(BUILD_TESTING)
  add_subdirectory(examples)
endif()
