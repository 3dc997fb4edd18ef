file(GLOB examples CONFIGURE_DEPENDS *.cc)
foreach(source ${examples})
  get_filename_component(name ${source} NAME_WE)
  if(COMMAND build_lib_example)
    build_lib_example(NAME ${name} SOURCE_FILES ${source} LIBRARIES_TO_LINK ${WT_NS3_LIBRARIES}
                      IGNORE_PCH)
  else()
    add_executable(${name} ${source})
    target_link_libraries(${name} PRIVATE wireless-transport)
  endif()
endforeach()

# ns-3 allocates for every packet and event. This allocator saves about 7% of a run.
if(NOT COMMAND build_lib_example)
  find_package(mimalloc QUIET)
  if(mimalloc_FOUND)
    target_link_libraries(wt-sim PRIVATE mimalloc)
  endif()
endif()
