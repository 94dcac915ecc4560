add_library(hopbridge-old-library MODULE c/old-library.c)
target_include_directories(hopbridge-old-library PRIVATE "${PROJECT_SOURCE_DIR}/cbridge")

set(plugin_dir "${PROJECT_SOURCE_DIR}/cooja-plugin")
add_test(NAME java-unit WORKING_DIRECTORY "${plugin_dir}"
  COMMAND src/test/junit "${jdk}" 17 none
          "-Dhopbridge.jni=$<TARGET_FILE:hopbridge-jni>"
          "-Dhopbridge.core=$<TARGET_FILE:hopbridge::test_core>"
          "-Dhopbridge.old=$<TARGET_FILE:hopbridge-old-library>")

add_test(NAME java-style WORKING_DIRECTORY "${plugin_dir}"
  COMMAND sh -c [=[
    if ! command -v checkstyle; then echo "skipped: there is no checkstyle" && exit 77; fi
    checkstyle -c checkstyle.xml src/main/java src/test/java]=])

# This includes the Java that needs Cooja, since the Go knows how to find a JDK for that.
add_test(NAME cooja WORKING_DIRECTORY "${PROJECT_SOURCE_DIR}"
  COMMAND sh -c [=[
    if test -z "$COOJA_HOME"; then echo "skipped: COOJA_HOME is not set" && exit 77; fi
    "$0" test -count=1 -v -timeout=30m ./gocore/command/internal/simulator/cooja]=] "${go}")
set_tests_properties(cooja PROPERTIES ENVIRONMENT "HOPBRIDGE_PREFIX=${PROJECT_BINARY_DIR}" TIMEOUT 1800)
set_tests_properties(java-unit java-style cooja PROPERTIES SKIP_RETURN_CODE 77)
