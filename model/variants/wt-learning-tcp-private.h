/* What learning-tcp and learning-tcp-plus share. The algorithm is in learning-tcp.c. */
#ifndef WT_LEARNING_TCP_PRIVATE_H
#define WT_LEARNING_TCP_PRIVATE_H

#include "wt-backlog.h"
#include "wt-queue.h"
#include "wt-slrp.h"
#include "wt-variant.h"

struct learning_tcp
{
    double learning_factor;
    double probe_period_s;
    double probability_floor;
    double centred_gamma;
    double inflates;
    double rtt_target;
    double min_window;
    double probes_back_off;

    struct wt_slrp automaton;
    bool has_acted;
    wt_instant last_ack_at;

    struct wt_queue gaps; /* of this round trip */
    uint64_t round_end;   /* the round trip ends when this segment is acknowledged */
    double round_window;  /* the window that it began with */
    bool round_had_duplicate;

    double mean_ms; /* 0 until a round trip has passed without a duplicate */
    double deviation_ms;
    double previous_mean_ms;
    double reference_ms; /* the mean, or after a duplicate the expected mean */

    struct wt_backlog backlog; /* since the last timeout */
    wt_duration probe_wait;    /* after the next probe */

    double action;
    double gamma;
    double beta;
    double frozen;
    double freezes;
};

/* The repairs come last, and the paper's table stops before them, which leaves them 0. */
extern const struct wt_parameter wt_learning_tcp_parameters[8];
extern const struct wt_observable wt_learning_tcp_observables[12];

bool wt_learning_tcp_init(struct wt_sender* sender, wt_instant now);
void wt_learning_tcp_release(struct wt_sender* sender);
void wt_learning_tcp_on_send(struct wt_sender* sender, const struct wt_send_event* event);
void wt_learning_tcp_on_ack(struct wt_sender* sender, const struct wt_ack_event* event);
void wt_learning_tcp_on_loss(struct wt_sender* sender, const struct wt_loss_event* event);

#endif
