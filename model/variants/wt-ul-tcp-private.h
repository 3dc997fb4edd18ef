/* What ul-tcp and ul-tcp-plus share. The algorithm is in ul-tcp.c. */
#ifndef WT_UL_TCP_PRIVATE_H
#define WT_UL_TCP_PRIVATE_H

#include "wt-backlog.h"
#include "wt-cala.h"
#include "wt-history.h"
#include "wt-variant.h"

struct ul_tcp
{
    double n;
    double k;
    double learning_rate;
    double sigma_floor;
    double sigma_pull;
    double first_cutoff;
    double timeout_limit;
    double action_unit;
    double cutoff_memory_s;
    double loss_factor;
    double mu_limit;
    double slow_start;
    double act_on_duplicates;
    double first_cutoff_in_mean;
    double rtt_tick_s;
    double steady_is_idle;
    double opening_ends;
    double queue_margin;
    double growth_rtt;
    double growth_window;
    double early_resend;

    struct wt_history rtts;        /* the last n */
    struct wt_history recent_rtts; /* the last k */
    struct wt_history ack_clocks;  /* the receiver's time at the last k ACKs, and the one before */
    struct wt_history ack_counts;  /* `arrived` at the same ACKs */
    double arrived;                /* segments that the receiver is known to have */
    double credited;               /* those of them that only duplicates have shown */
    double max_kbps;
    double loss_kbps; /* 0 before the first loss */

    double cwnd_prev;
    double cwnd_mean;
    double timeout_count;
    wt_instant timed_out_at;
    double slow_start_until; /* the window at which the automaton takes over; 0 once it has */

    struct wt_cala cala; /* in action units */
    bool has_acted;
    double cwnd_floor; /* of the present run of decreases; 0 outside one */

    struct wt_backlog backlog;
    bool opening_ended;

    double rtt_mean_ms;
    double rtt_low_ms;
    double rtt_high_ms;
    double throughput_kbps;
    double cutoff;
    double lambda1;
    double lambda2;
    double lambda3;
    double gamma;
    double beta;
    double mu;
    double sigma;
};

/* The repairs come last, and the paper's table stops before them, which leaves them 0. */
extern const struct wt_parameter wt_ul_tcp_parameters[21];
extern const struct wt_observable wt_ul_tcp_observables[12];

bool wt_ul_tcp_init(struct wt_sender* sender, wt_instant now);
void wt_ul_tcp_release(struct wt_sender* sender);
void wt_ul_tcp_on_ack(struct wt_sender* sender, const struct wt_ack_event* event);
void wt_ul_tcp_on_loss(struct wt_sender* sender, const struct wt_loss_event* event);

#endif
