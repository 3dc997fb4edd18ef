add_executable(wt-ack-cost wt-ack-cost.cc)
target_link_libraries(wt-ack-cost PRIVATE wt-core)

add_executable(wt-plain wt-plain.cc)
target_link_libraries(wt-plain PRIVATE ${WT_NS3_LIBRARIES})
if(NOT WT_TESTS)
  set_target_properties(wt-ack-cost wt-plain PROPERTIES EXCLUDE_FROM_ALL ON)
endif()
