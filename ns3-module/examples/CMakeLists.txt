if(COMMAND build_lib_example AND NOT hopbridge_SOURCE_DIR)
  build_lib_example(NAME hopbridge-large SOURCE_FILES hopbridge-large.cc LIBRARIES_TO_LINK ${libhopbridge})
  build_lib_example(NAME hopbridge-manet SOURCE_FILES hopbridge-manet.cc
                    LIBRARIES_TO_LINK ${libhopbridge} ${libaodv} ${libolsr} ${libdsdv} ${libdsr})
  return()
endif()

add_executable(hopbridge-large hopbridge-large.cc)
target_link_libraries(hopbridge-large PRIVATE hopbridge::ns3)

add_executable(hopbridge-manet hopbridge-manet.cc)
target_link_libraries(hopbridge-manet PRIVATE hopbridge::ns3)
target_compile_options(hopbridge-manet PRIVATE -O0) # nearly all the running time is spent in ns-3's libraries

# At least 99% of the packets arrive, none arrives twice, and FlowMonitor agrees with the sockets.
foreach(protocol vrr gpsr)
  add_test(NAME ns3-manet-${protocol} COMMAND sh -c
           "\"$0\" --protocol=$1 | awk '{ print } $3 == 1500 && $5 >= 1485 && $7 == 0 && $9 == $5 { print \"holds\" }'"
           $<TARGET_FILE:hopbridge-manet> ${protocol})
  set_tests_properties(ns3-manet-${protocol} PROPERTIES PASS_REGULAR_EXPRESSION "holds")
endforeach()
