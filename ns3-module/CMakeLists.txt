set(public_headers helper/hopbridge-helper.h helper/hopbridge-indexed-channel.h model/hopbridge-routing-protocol.h)
set(sources
  helper/hopbridge-helper.cc
  helper/hopbridge-indexed-channel.cc
  model/hopbridge-address-plan.cc
  model/hopbridge-core.cc
  model/hopbridge-datagram.cc
  model/hopbridge-frame.cc
  model/hopbridge-grid.cc
  model/hopbridge-ledger.cc
  model/hopbridge-link.cc
  model/hopbridge-mac.cc
  model/hopbridge-next-hop.cc
  model/hopbridge-queue-item.cc
  model/hopbridge-routing-packets.cc
  model/hopbridge-routing-protocol.cc
  model/hopbridge-sensors.cc
  model/hopbridge-sink.cc
  model/hopbridge-host-adapter.cc)

# In an ns-3 source tree this folder is a module like any other.
if(COMMAND build_lib AND NOT hopbridge_SOURCE_DIR)
  # ns-3 finds a module's dependencies in the text of this file. Those from internet-apps on are the tests'.
  set(modules ${libinternet} ${libwifi} ${libenergy} ${liblr-wpan}
              ${libinternet-apps} ${libflow-monitor} ${libcsma} ${libpoint-to-point} ${libapplications})
  include("${CMAKE_CURRENT_LIST_DIR}/contrib.cmake")
  return()
endif()

# Scripts include our headers as they do any module's: "ns3/hopbridge-helper.h".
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
  set_source_files_properties(model/hopbridge-mac.cc runner/wpan-radio.cc PROPERTIES COMPILE_DEFINITIONS HAS_LR_WPAN)
endif()

add_library(hopbridge-ns3 SHARED)
add_library(hopbridge::ns3 ALIAS hopbridge-ns3)
target_link_libraries(hopbridge-ns3 PUBLIC hopbridge-ns3-objects hopbridge::core)
set_target_properties(hopbridge-ns3 PROPERTIES LIBRARY_OUTPUT_DIRECTORY "${lib_dir}" INSTALL_RPATH "$ORIGIN")

add_executable(ns3-runner
  runner/air.cc
  runner/battery.cc
  runner/capture.cc
  runner/fates.cc
  runner/gate.cc
  runner/lives.cc
  runner/main.cc
  runner/medium.cc
  runner/meter.cc
  runner/network.cc
  runner/process.cc
  runner/scenario.cc
  runner/stamp.cc
  runner/walker.cc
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
