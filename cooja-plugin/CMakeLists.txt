# Only the JNI library is compiled here. The Java is installed as source, and the
# hopbridge command compiles it against the user's own Cooja on first use.

find_package(Java 17 QUIET COMPONENTS Development)
if(Java_FOUND)
  file(REAL_PATH "${Java_JAVAC_EXECUTABLE}" javac)
  get_filename_component(jdk "${javac}/../.." ABSOLUTE)
  find_path(HOPBRIDGE_JNI_DIR jni.h HINTS "${jdk}/include")
  find_path(HOPBRIDGE_JNI_MD_DIR jni_md.h HINTS "${HOPBRIDGE_JNI_DIR}/linux")
endif()
if(NOT Java_FOUND OR NOT HOPBRIDGE_JNI_DIR OR NOT HOPBRIDGE_JNI_MD_DIR)
  message(WARNING "Building without the extension for Cooja, which needs a JDK of 17 or newer. "
                  "On Debian, apt-get install default-jdk-headless; elsewhere, set JAVA_HOME.")
  return()
endif()

add_library(hopbridge-jni MODULE src/main/c/binding.c)
target_include_directories(hopbridge-jni PRIVATE "${PROJECT_SOURCE_DIR}/cbridge")
target_include_directories(hopbridge-jni SYSTEM PRIVATE "${HOPBRIDGE_JNI_DIR}" "${HOPBRIDGE_JNI_MD_DIR}")
# JNI passes each function its class, even if the function does not use it.
target_compile_options(hopbridge-jni PRIVATE -Wno-unused-parameter)
target_link_libraries(hopbridge-jni PRIVATE ${CMAKE_DL_LIBS})
set_target_properties(hopbridge-jni PROPERTIES LIBRARY_OUTPUT_DIRECTORY "${lib_dir}")
install(TARGETS hopbridge-jni DESTINATION lib)

set(extension_dir "${PROJECT_BINARY_DIR}/share/hopbridge/cooja")
file(GLOB_RECURSE sources CONFIGURE_DEPENDS src/main/java/*.java)
# This list changes when a source file is removed, which the other files' timestamps do not show.
file(CONFIGURE OUTPUT sources.txt CONTENT "${sources}")
add_custom_command(OUTPUT "${extension_dir}/cooja.config"
  COMMAND "${CMAKE_COMMAND}" -E rm -rf "${extension_dir}"
  COMMAND "${CMAKE_COMMAND}" -E copy_directory src/main/java "${extension_dir}/java"
  COMMAND "${CMAKE_COMMAND}" -E copy cooja.config "${extension_dir}"
  DEPENDS cooja.config ${sources} "${CMAKE_CURRENT_BINARY_DIR}/sources.txt"
  WORKING_DIRECTORY "${CMAKE_CURRENT_SOURCE_DIR}"
  COMMENT "Copying the extension for Cooja"
  VERBATIM)
add_custom_target(hopbridge_cooja_extension ALL DEPENDS "${extension_dir}/cooja.config")
# A source file left over from another version would be compiled with ours.
install(CODE [[file(REMOVE_RECURSE "$ENV{DESTDIR}${CMAKE_INSTALL_PREFIX}/share/hopbridge/cooja/java")]])
install(DIRECTORY "${extension_dir}" DESTINATION share/hopbridge)
install(DIRECTORY firmware DESTINATION share/hopbridge/cooja)

if(BUILD_TESTING)
  add_subdirectory(src/test)
endif()
