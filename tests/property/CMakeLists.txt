# The generator and the properties, shared by the quick run in property_test and by pibisim-random.
file(GLOB library_sources CONFIGURE_DEPENDS *.cpp)
list(FILTER library_sources EXCLUDE REGEX "(_test|/main)\\.cpp$")
add_library(property_library STATIC ${library_sources})
target_include_directories(property_library PUBLIC ..)
target_link_libraries(property_library PUBLIC pibisim_cli)
target_compile_options(property_library PRIVATE -O1)
target_link_libraries(property_test PRIVATE property_library)

add_executable(pibisim-random main.cpp)
target_link_libraries(pibisim-random PRIVATE planted_library pibisim_all)
target_compile_definitions(pibisim-random PRIVATE PIBISIM_VERSION="${PROJECT_VERSION}")
target_compile_options(pibisim-random PRIVATE -O1)
