/* TCP-NCL with our repairs on. doc/protocols/tcp-ncl.md says what each is for. */
#include "wt-tcp-ncl-private.h"

static const struct wt_parameter parameters[] = {TCP_NCL_PARAMETERS(true)};

const struct wt_variant wt_tcp_ncl_plus_variant = {
    .name = "tcp-ncl-plus",
    .type_name = "TcpNclPlus",
    .citation = "After Lai, Leung and Li, Enhancing Wireless TCP: A Serialized-Timer Approach",
    .parameters = parameters,
    .parameter_count = WT_COUNT(parameters),
    TCP_NCL_STEPS,
};
