add_executable(ns3-tests
  channel-test-suite.cc contract-test-suite.cc main.cc outcome-test-suite.cc
  test-network.cc topology-test-suite.cc traffic-test-suite.cc)
target_link_libraries(ns3-tests PRIVATE hopbridge-ns3-objects hopbridge::test_core)
target_compile_definitions(ns3-tests PRIVATE OUTCOME_TABLE="${PROJECT_SOURCE_DIR}/internal/probe/packet-outcomes.txt")
target_compile_options(ns3-tests PRIVATE -O0) # it compiles in half the time
foreach(suite channel contract outcome topology traffic)
  add_test(NAME ns3-${suite} COMMAND ns3-tests --suite=hopbridge-${suite} --verbose)
  set_tests_properties(ns3-${suite} PROPERTIES
    PASS_REGULAR_EXPRESSION "PASS hopbridge-${suite}" FAIL_REGULAR_EXPRESSION "FAIL")
endforeach()

# Each mistake has to end the script with status 1 and one line.
function(expect_message name mistake words)
  add_test(NAME ns3-message-${name} COMMAND sh -c "\"$0\" \"$1\" 2>&1; echo status $?"
           $<TARGET_FILE:ns3-tests> --mistake=${mistake})
  set_tests_properties(ns3-message-${name} PROPERTIES
    PASS_REGULAR_EXPRESSION "^hopbridge: [^\n]*${words}[^\n]*\nstatus 1\n$")
endfunction()
expect_message(protocol vr "unknown protocol \"vr\": use one of")
expect_message(option vrr:helo=2 "unknown option \"helo\": its options are hello")
expect_message(range vrr:misses=0 "misses=0 is out of range: use")
expect_message(attribute attribute "no attribute HelloInterval: a protocol's options follow its name")
expect_message(mobility no-mobility "node 0 has no mobility model: install one with MobilityHelper")
expect_message(sink dcbm:sink=3 "has a sink that does not run it")
expect_message(cut-off no-cut-off "give IndexWifiChannel a cut-off in metres")
expect_message(record record "cannot record to /nowhere/x.trace")
expect_message(panic faulty "panicked at probe/faulty.go")
expect_message(ends-twice faulty:fault=ends-twice "a payload that it does not hold")
expect_message(spins faulty:fault=spins "time stands still")

# ns-3's own examples, with only the helper swapped. Debian's ns3-doc has them.
find_path(NS3_EXAMPLES routing/manet-routing-compare.cc PATHS /usr/share/doc/ns3/examples
          DOC "The examples folder of ns-3")
function(add_stock_example path include declaration variable)
  get_filename_component(name ${path} NAME_WE)
  if(NOT NS3_EXAMPLES)
    add_test(NAME ns3-stock-${name} COMMAND sh -c "echo Install ns3-doc, or set NS3_EXAMPLES.; exit 1")
    return()
  endif()
  file(READ "${NS3_EXAMPLES}/${path}" source)
  string(REPLACE "#include \"ns3/${include}\"" "#include \"ns3/hopbridge-helper.h\"" source "${source}")
  string(REPLACE "${declaration} ${variable};" "HopbridgeHelper ${variable};" source "${source}")
  set(folder "${CMAKE_CURRENT_BINARY_DIR}/${name}.run")
  file(WRITE "${folder}/new.cc" "${source}")
  configure_file("${folder}/new.cc" "${folder}/${name}.cc" COPYONLY)
  add_executable(${name} "${folder}/${name}.cc")
  target_link_libraries(${name} PRIVATE hopbridge::ns3)
  # They report through NS_LOG_UNCOND, and their warnings are not ours to mend.
  target_compile_definitions(${name} PRIVATE NS3_LOG_ENABLE)
  target_compile_options(${name} PRIVATE -w -O0)
  cmake_parse_arguments(PARSE_ARGV 4 "" "" "EXPECT" "PROTOCOLS;ARGUMENTS")
  foreach(protocol ${_PROTOCOLS})
    add_test(NAME ns3-stock-${name}-${protocol} WORKING_DIRECTORY "${folder}"
             COMMAND ${name} --ns3::hopbridge::RoutingProtocol::Protocol=${protocol} ${_ARGUMENTS})
    set_tests_properties(ns3-stock-${name}-${protocol} PROPERTIES
      PASS_REGULAR_EXPRESSION "${_EXPECT}" RESOURCE_LOCK ${name})
  endforeach()
endfunction()
add_stock_example(wireless/wifi-simple-adhoc-grid.cc olsr-helper.h OlsrHelper olsr
                  PROTOCOLS vrr greedy gpsr ARGUMENTS --distance=100 EXPECT "Received one packet")
# Its network keeps falling apart, and mending the ring takes vrr six minutes to simulate.
add_stock_example(routing/manet-routing-compare.cc aodv-module.h AodvHelper aodv
                  PROTOCOLS gpsr EXPECT "\n199[.0-9]* [0-9]+ received one packet")

add_test(NAME ns3-compare WORKING_DIRECTORY "${PROJECT_SOURCE_DIR}"
         COMMAND "${go}" test -count=1 -tags ns3 ./gocore/command ./gocore/command/internal/simulator/ns3)
set_tests_properties(ns3-compare PROPERTIES ENVIRONMENT "HOPBRIDGE_PREFIX=${PROJECT_BINARY_DIR}")
