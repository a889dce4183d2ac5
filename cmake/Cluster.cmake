# What src/cluster needs beyond its sources: the digest of the engine, and the MPI plug-in.

# Subproblems of one engine mean nothing to another, so any change to these stages makes a new digest.
file(GLOB_RECURSE engine_sources CONFIGURE_DEPENDS RELATIVE ${PROJECT_SOURCE_DIR} src/*.cpp src/*.hpp)
list(FILTER engine_sources EXCLUDE REGEX "^src/(cli|report|bench)/")
set(engine_digest ${PROJECT_BINARY_DIR}/engine_digest.cpp)
add_custom_command(
  OUTPUT ${engine_digest}
  COMMAND ${CMAKE_COMMAND} "-DSOURCES=${engine_sources}" -DOUTPUT=${engine_digest} -P cmake/engine_digest.cmake
  DEPENDS ${engine_sources} cmake/engine_digest.cmake
  WORKING_DIRECTORY ${PROJECT_SOURCE_DIR}
  VERBATIM)
target_sources(pibisim_cluster PRIVATE ${engine_digest})
set_source_files_properties(${engine_digest} PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
target_link_libraries(pibisim_cluster PUBLIC ${CMAKE_DL_LIBS})

# Open MPI itself does not run cleanly under the sanitizers.
option(PIBISIM_MPI "Build the MPI plug-in, if Open MPI is installed" ON)
if(PIBISIM_MPI AND NOT PIBISIM_SANITIZE)
  set(MPI_CXX_SKIP_MPICXX ON)
  find_package(MPI QUIET COMPONENTS CXX)
endif()
if(MPI_CXX_FOUND)
  add_library(pibisim_mpi MODULE src/cluster/mpi/plugin.cpp)
  set_target_properties(pibisim_mpi PROPERTIES PREFIX "" INSTALL_RPATH_USE_LINK_PATH ON)
  target_include_directories(pibisim_mpi PRIVATE src)
  target_link_libraries(pibisim_mpi PRIVATE MPI::MPI_CXX)
  add_dependencies(pibisim pibisim_mpi)
  # The program finds the plug-in from its own path.
  install(TARGETS pibisim_mpi LIBRARY DESTINATION lib/pibisim)
else()
  message(STATUS "Building without MPI")
endif()
