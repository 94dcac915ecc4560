# What users build on: our Go module, the ns-3 module's source, the trace schema and the examples.

set(share_dir "${PROJECT_BINARY_DIR}/share/hopbridge")
file(MAKE_DIRECTORY "${share_dir}" "${PROJECT_BINARY_DIR}/include")
file(CREATE_LINK "${PROJECT_SOURCE_DIR}" "${share_dir}/go" SYMBOLIC)
file(CREATE_LINK "${PROJECT_SOURCE_DIR}/cbridge/hopbridge.h" "${PROJECT_BINARY_DIR}/include/hopbridge.h" SYMBOLIC)

# A source file left over from another version would be compiled with ours.
install(CODE [[file(REMOVE_RECURSE "$ENV{DESTDIR}${CMAKE_INSTALL_PREFIX}/share/hopbridge/go")]])
install(FILES go.mod go.sum LICENSE DESTINATION share/hopbridge/go)
install(DIRECTORY cbridge gocore internal DESTINATION share/hopbridge/go
        PATTERN testdata EXCLUDE PATTERN test EXCLUDE PATTERN "*_test.go" EXCLUDE PATTERN CMakeLists.txt EXCLUDE)
install(FILES gocore/command/internal/project/starter/protocol_test.go DESTINATION share/hopbridge/go/gocore/command/internal/project/starter)
install(DIRECTORY ns3-module DESTINATION share/hopbridge PATTERN runner EXCLUDE)
install(DIRECTORY examples DESTINATION share/hopbridge PATTERN build EXCLUDE PATTERN "*-results" EXCLUDE)
install(FILES internal/trace/tracepb/trace.proto DESTINATION share/hopbridge)

foreach(shell_and_path bash:bash-completion/completions/hopbridge zsh:zsh/vendor-completions/_hopbridge
                       fish:fish/vendor_completions.d/hopbridge.fish)
  string(REGEX MATCH "(.*):(.*)/(.*)" _ "${shell_and_path}")
  set(script "${PROJECT_BINARY_DIR}/completion.${CMAKE_MATCH_1}")
  install(CODE "execute_process(COMMAND \"${bin_dir}/hopbridge\" completion ${CMAKE_MATCH_1} OUTPUT_FILE \"${script}\")")
  install(FILES "${script}" DESTINATION "share/${CMAKE_MATCH_2}" RENAME "${CMAKE_MATCH_3}")
endforeach()
