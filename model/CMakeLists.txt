# The C cores. model/variants/my-tcp.c must export wt_my_tcp_variant.
file(GLOB variants CONFIGURE_DEPENDS variants/*.c)
foreach(file ${variants})
  get_filename_component(name ${file} NAME_WE)
  string(MAKE_C_IDENTIFIER "wt_${name}_variant" symbol)
  string(APPEND WT_VARIANT_DECLARATIONS "extern const struct wt_variant ${symbol};\n")
  string(APPEND WT_VARIANT_ADDRESSES "&${symbol}, ")
endforeach()
configure_file(core/wt-variant-list.c.in wt-variant-list.c @ONLY)

file(GLOB core CONFIGURE_DEPENDS core/*.c atp/*.c radio/*.c tfrc/*.c)

function(wt_add_core target)
  add_library(${target} STATIC ${core} ${variants} ${CMAKE_CURRENT_BINARY_DIR}/wt-variant-list.c)
  target_include_directories(${target} PUBLIC core atp radio tfrc)
  target_link_libraries(${target} PUBLIC m)
  target_compile_options(${target} PUBLIC ${ARGN})
  target_link_options(${target} PUBLIC ${ARGN})
endfunction()

wt_add_core(wt-core)
if(WT_TESTS)
  wt_add_core(wt-core-sanitized -g -fsanitize=address,undefined,float-cast-overflow
              -fno-sanitize-recover=all)
endif()
