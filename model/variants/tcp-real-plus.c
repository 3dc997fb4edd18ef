/* TCP-Real with our repairs on. doc/protocols/tcp-real.md says what each is for. */
#include "wt-tcp-real-private.h"

static const struct wt_parameter parameters[] = {TCP_REAL_PARAMETERS(0.1)};

const struct wt_variant wt_tcp_real_plus_variant = {
    .name = "tcp-real-plus",
    .type_name = "TcpRealPlus",
    .citation = "After Tsaoussidis and Zhang, Computer Networks 40(4), 2002",
    .recovery = WT_RECOVERY_SACK,
    .parameters = parameters,
    .parameter_count = WT_COUNT(parameters),
    TCP_REAL_STEPS,
};
