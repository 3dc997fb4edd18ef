/* Learning-TCP with our repairs, which are marked "Ours" in learning-tcp.c. */
#include "wt-learning-tcp-private.h"

const struct wt_variant wt_learning_tcp_plus_variant = {
    .name = "learning-tcp-plus",
    .type_name = "LearningTcpPlus",
    .citation = "Venkata Ramana, Manoj and Siva Ram Murthy, IEEE Broadnets, 2005, with our repairs",
    .recovery = WT_RECOVERY_RENO,
    .overrides = "InitialSlowStartThreshold",
    .state_size = sizeof(struct learning_tcp),
    .parameters = wt_learning_tcp_parameters,
    .parameter_count = WT_COUNT(wt_learning_tcp_parameters),
    .observables = wt_learning_tcp_observables,
    .observable_count = WT_COUNT(wt_learning_tcp_observables),
    .init = wt_learning_tcp_init,
    .release = wt_learning_tcp_release,
    .on_send = wt_learning_tcp_on_send,
    .on_ack = wt_learning_tcp_on_ack,
    .on_loss = wt_learning_tcp_on_loss,
};
