# Builds Go packages from CMake.

file(STRINGS "${PROJECT_SOURCE_DIR}/go.mod" go_line REGEX "^go ")
string(REGEX MATCH "[0-9]+\\.[0-9]+" go_needed "${go_line}")

# Debian keeps newer releases of Go beside its default one, and off the PATH.
file(GLOB debian_gos /usr/lib/go-*/bin/go)
find_program(go_on_path go PATHS /usr/local/go/bin)
foreach(candidate ${HOPBRIDGE_GO} ${go_on_path} ${debian_gos})
  execute_process(COMMAND "${candidate}" env GOVERSION WORKING_DIRECTORY /
                  OUTPUT_VARIABLE go_version ERROR_QUIET)
  string(REGEX MATCH "[0-9]+\\.[0-9]+" go_version "${go_version}")
  if(go_version VERSION_GREATER_EQUAL go_needed)
    set(go "${candidate}")
    break()
  endif()
endforeach()
if(NOT go)
  message(FATAL_ERROR "hopbridge needs Go ${go_needed} or newer. Run scripts/build, which installs it "
                      "on Debian, or install it yourself and pass -DHOPBRIDGE_GO=/path/to/go.")
endif()

# Go tracks its own dependencies, so it runs on every build. Go updates the output's
# timestamp even if nothing changed. copy_if_different hides that from the
# dependent targets, so that they are not linked again.
function(hopbridge_go_build target output package)
  get_filename_component(name "${output}" NAME)
  set(fresh "${CMAKE_CURRENT_BINARY_DIR}/go/${target}/${name}")
  add_custom_target(${target} ALL
    COMMAND "${CMAKE_COMMAND}" -E env CGO_ENABLED=1 "CC=${CMAKE_C_COMPILER}"
            "${go}" build -trimpath -buildvcs=false ${ARGN} -o "${fresh}" ${package}
    COMMAND "${CMAKE_COMMAND}" -E copy_if_different "${fresh}" "${output}"
    BYPRODUCTS "${output}"
    WORKING_DIRECTORY "${PROJECT_SOURCE_DIR}"
    COMMENT "Building ${package}"
    VERBATIM)
endfunction()

# Makes an imported target for a libhopbridge.so in the given folder.
function(hopbridge_go_library target folder package)
  string(MAKE_C_IDENTIFIER "${target}_build" builder)
  hopbridge_go_build(${builder} "${folder}/libhopbridge.so" ${package}
                     -buildmode=c-shared "-ldflags=-extldflags=-Wl,-soname,libhopbridge.so")
  add_library(${target} SHARED IMPORTED GLOBAL)
  add_dependencies(${target} ${builder})
  set_target_properties(${target} PROPERTIES
    IMPORTED_LOCATION "${folder}/libhopbridge.so"
    IMPORTED_SONAME libhopbridge.so)
  # An imported target's headers would count as system headers, which give no warnings.
  target_compile_options(${target} INTERFACE "-I${PROJECT_SOURCE_DIR}/cbridge")
endfunction()
