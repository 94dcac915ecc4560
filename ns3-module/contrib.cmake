# Builds the module in the contrib folder of an ns-3 source tree, against an existing libhopbridge.so.

set(HOPBRIDGE_PREFIX "" CACHE PATH "An installation of hopbridge, or the build folder of your own protocol")
file(REAL_PATH "${CMAKE_CURRENT_SOURCE_DIR}" real_folder)
find_program(hopbridge_command hopbridge)
file(REAL_PATH "${hopbridge_command}" real_command)
get_filename_component(command_prefix "${real_command}/../.." ABSOLUTE)

# Nothing is cached, so that a change of HOPBRIDGE_PREFIX takes effect.
set(candidates "${HOPBRIDGE_PREFIX}")
if(NOT HOPBRIDGE_PREFIX)
  set(candidates "${real_folder}/../build" "${real_folder}/../../.." "${command_prefix}")
endif()
unset(core)
foreach(candidate ${candidates})
  if(EXISTS "${candidate}/lib/libhopbridge.so" AND EXISTS "${candidate}/include/hopbridge.h")
    get_filename_component(core "${candidate}" ABSOLUTE)
    break()
  endif()
endforeach()
if(NOT core)
  message(FATAL_ERROR "contrib/hopbridge finds no libhopbridge.so: build or install hopbridge first, "
                      "then ./ns3 configure -- -DHOPBRIDGE_PREFIX=/where/it/is")
endif()
message(STATUS "hopbridge uses ${core}/lib/libhopbridge.so")

set_source_files_properties(${sources} PROPERTIES INCLUDE_DIRECTORIES "${core}/include")
set_source_files_properties(model/hopbridge-mac-adapter.cc PROPERTIES COMPILE_DEFINITIONS HAS_LR_WPAN)
# The suite hopbridge-contract needs protocols that only hopbridge's own build has.
build_lib(
  LIBNAME hopbridge
  SOURCE_FILES ${sources}
  HEADER_FILES ${public_headers}
  LIBRARIES_TO_LINK ${modules} "${core}/lib/libhopbridge.so"
  TEST_SOURCES test/channel-test-suite.cc test/test-network.cc test/topology-test-suite.cc test/traffic-test-suite.cc)
