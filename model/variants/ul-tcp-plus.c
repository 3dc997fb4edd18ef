/* UL-TCP with our repairs, which are marked "Ours" in ul-tcp.c. */
#include "wt-ul-tcp-private.h"

const struct wt_variant wt_ul_tcp_plus_variant = {
    .name = "ul-tcp-plus",
    .type_name = "UlTcpPlus",
    .citation = "Badarla and Siva Ram Murthy, Wireless Networks, 2009, with our repairs",
    .recovery = WT_RECOVERY_NEWRENO,
    .uses_timestamps = true,
    .overrides = "DataRetries",
    .state_size = sizeof(struct ul_tcp),
    .parameters = wt_ul_tcp_parameters,
    .parameter_count = WT_COUNT(wt_ul_tcp_parameters),
    .observables = wt_ul_tcp_observables,
    .observable_count = WT_COUNT(wt_ul_tcp_observables),
    .init = wt_ul_tcp_init,
    .release = wt_ul_tcp_release,
    .on_ack = wt_ul_tcp_on_ack,
    .on_loss = wt_ul_tcp_on_loss,
};
