file(GLOB examples CONFIGURE_DEPENDS *.cc)
foreach(source ${examples})
  get_filename_component(name ${source} NAME_WE)
  add_executable(${name} ${source})
  target_link_libraries(${name} PRIVATE wireless-transport)
endforeach()

# ns-3 allocates for every packet and event. This allocator saves about 7% of a run.
find_package(mimalloc QUIET)
if(mimalloc_FOUND)
  target_link_libraries(wt-sim PRIVATE mimalloc)
endif()
