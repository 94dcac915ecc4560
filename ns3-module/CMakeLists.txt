# model/ and helper/ are the shim, which runs a hopbridge protocol as an ns-3 routing protocol.
# channel/ is the indexed Wi-Fi channel, which speeds up large networks with any routing protocol.
# runner/ is the program that `hopbridge compare` starts for each run.

set(public_headers channel/hopbridge-indexed-channel.h helper/hopbridge-helper.h model/hopbridge-routing-protocol.h)
set(sources
  channel/hopbridge-grid.cc
  channel/hopbridge-indexed-channel.cc
  helper/hopbridge-helper.cc
  model/hopbridge-address-plan.cc
  model/hopbridge-core.cc
  model/hopbridge-datagram.cc
  model/hopbridge-frame.cc
  model/hopbridge-host-adapter.cc
  model/hopbridge-ledger.cc
  model/hopbridge-link.cc
  model/hopbridge-mac-adapter.cc
  model/hopbridge-next-hop.cc
  model/hopbridge-node-state.cc
  model/hopbridge-queue-item.cc
  model/hopbridge-routing-packets.cc
  model/hopbridge-routing-protocol.cc
  model/hopbridge-sink.cc)

# In an ns-3 source tree this folder is a module like any other.
if(COMMAND build_lib AND NOT hopbridge_SOURCE_DIR)
  # ns-3 finds a module's dependencies in the text of this file. Only the tests need the second line.
  set(modules ${libinternet} ${libwifi} ${libenergy} ${liblr-wpan}
              ${libinternet-apps} ${libflow-monitor} ${libcsma} ${libpoint-to-point} ${libapplications})
  include("${CMAKE_CURRENT_LIST_DIR}/contrib.cmake")
  return()
endif()

# Scripts include these headers like those of any ns-3 module: "ns3/hopbridge-helper.h".
foreach(header ${public_headers})
  get_filename_component(name ${header} NAME)
  file(CONFIGURE OUTPUT "${PROJECT_BINARY_DIR}/include/ns3/${name}"
       CONTENT "#include \"${CMAKE_CURRENT_SOURCE_DIR}/${header}\"\n")
endforeach()

# The tests link the same objects against the library with the probe protocols.
add_library(hopbridge-ns3-objects OBJECT ${sources})
set_target_properties(hopbridge-ns3-objects PROPERTIES POSITION_INDEPENDENT_CODE ON)
target_include_directories(hopbridge-ns3-objects
  PUBLIC "${PROJECT_BINARY_DIR}/include"
  PRIVATE "${PROJECT_SOURCE_DIR}/cbridge")
target_link_libraries(hopbridge-ns3-objects PUBLIC hopbridge::ns3_modules)
get_target_property(modules hopbridge::ns3_modules INTERFACE_LINK_LIBRARIES)
if(modules MATCHES "lr-wpan")
  set_source_files_properties(model/hopbridge-mac-adapter.cc runner/wpan-radio.cc
                              PROPERTIES COMPILE_DEFINITIONS HAS_LR_WPAN)
endif()

add_library(hopbridge-ns3 SHARED)
add_library(hopbridge::ns3 ALIAS hopbridge-ns3)
target_link_libraries(hopbridge-ns3 PUBLIC hopbridge-ns3-objects hopbridge::core)
set_target_properties(hopbridge-ns3 PROPERTIES LIBRARY_OUTPUT_DIRECTORY "${lib_dir}" INSTALL_RPATH "$ORIGIN")

add_executable(ns3-runner
  runner/battery.cc
  runner/capture.cc
  runner/hop-record.cc
  runner/main.cc
  runner/measured-traffic.cc
  runner/network.cc
  runner/node-down-filter.cc
  runner/node-life-cycle.cc
  runner/packet-tracker.cc
  runner/path-mobility-model.cc
  runner/process.cc
  runner/propagation-model.cc
  runner/scenario-reader.cc
  runner/scenario.cc
  runner/sender-channels.cc
  runner/wifi-radio.cc
  runner/wpan-radio.cc)
find_package(Threads REQUIRED)
target_link_libraries(ns3-runner PRIVATE hopbridge::ns3 Threads::Threads)
target_compile_definitions(ns3-runner PRIVATE HOPBRIDGE_VERSION="${PROJECT_VERSION}" NS3_RELEASE="${ns3_VERSION}")
set(minor 999) # a development version has no number
if(ns3_VERSION MATCHES "^3\\.([0-9]+)")
  set(minor ${CMAKE_MATCH_1})
endif()
set_source_files_properties(runner/network.cc PROPERTIES COMPILE_DEFINITIONS NS3_MINOR=${minor})
set_target_properties(ns3-runner PROPERTIES
  RUNTIME_OUTPUT_DIRECTORY "${libexec_dir}"
  INSTALL_RPATH "$ORIGIN/../../lib")

install(TARGETS hopbridge-ns3 DESTINATION lib)
install(TARGETS ns3-runner DESTINATION libexec/hopbridge)
install(FILES ${public_headers} DESTINATION include/ns3)

if(BUILD_TESTING)
  add_subdirectory(examples)
  add_subdirectory(test)
endif()
