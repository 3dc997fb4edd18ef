/* What the tables of tcp-real and tcp-real-plus share. The algorithm is in tcp-real.c. */
#ifndef WT_TCP_REAL_PRIVATE_H
#define WT_TCP_REAL_PRIVATE_H

#include "wt-sender.h"

/* What makes a wave. */
enum wave_reading
{
    WAVE_IS_ROUND, /* a window, begun when the first segment of the last one is acknowledged */
    WAVE_IS_COUNT, /* a window, begun when the last one has left */
    WAVE_IS_BURST, /* the segments that happen to leave together */
    WAVE_IS_HELD   /* a window, held back until it can leave together */
};

/* The wave that is arriving. */
struct arrival
{
    uint8_t number;
    uint8_t size; /* 0 before the first wave */
    bool ended;
    wt_instant first_at;   /* t_f */
    wt_instant last_at;    /* t_l */
    struct wt_range first; /* the bytes of those two segments */
    struct wt_range last;
};

struct tcp_real
{
    double gamma;
    double hold_ratio;
    double small_wave;
    double c;
    double threshold;
    double reading;
    double counts_slow_start;
    double judges_again;
    double slow_restart;
    double gamma_lowers_threshold;
    double queue_share;

    /* Sending waves. */
    uint8_t wave;
    uint64_t wave_first; /* its segments' numbers, up to and not including the end */
    uint64_t wave_end;
    uint8_t sizes[UINT8_MAX + 1];
    double wave_size;
    uint8_t reported_wave;
    bool peer_reports;

    /* Figs. 1 and 2. */
    double current_rate;
    double previous_rate;
    double lowest_rate;
    double highest_rate;
    double updates_in_epoch; /* numberOfRateUpdates */
    bool gamma_applied;
    double rate_updates;
    double congestion_losses;
    double wireless_losses;

    /* Ours: the queue. */
    wt_duration least_rtt; /* 0 before the first sample */
    wt_duration greatest_rtt;
    double smoothed_rtt;

    /* Receiving waves. */
    struct arrival arrival;
    double fastest; /* segments a second */
    struct wt_option report;
};

bool wt_tcp_real_may_send(const struct wt_sender* sender, wt_instant now);
void wt_tcp_real_on_send(struct wt_sender* sender, const struct wt_send_event* event);
void wt_tcp_real_on_ack(struct wt_sender* sender, const struct wt_ack_event* event);
void wt_tcp_real_on_loss(struct wt_sender* sender, const struct wt_loss_event* event);
void wt_tcp_real_on_data(struct wt_sender* sender, const struct wt_data_event* event);
struct wt_option wt_tcp_real_option(struct wt_sender* sender, const struct wt_segment* segment);

extern const struct wt_observable wt_tcp_real_observables[5];

#define TCP_REAL_FIELD(name) offsetof(struct tcp_real, name)

/* clang-format off */
#define TCP_REAL_PARAMETERS(share) \
    /* Given by the paper. */ \
    {"Gamma", TCP_REAL_FIELD(gamma), WT_REAL, 0.125, 0, 1, "", \
     "Share of the window that a sharp fall in the rate takes"}, \
    {"HoldRatio", TCP_REAL_FIELD(hold_ratio), WT_REAL, 0.8, 0, 1, "", \
     "A rate of at least this share of the last one only stops the window's growth"}, \
    {"SmallWave", TCP_REAL_FIELD(small_wave), WT_WHOLE, 4, 1, 254, "segments", \
     "The rate of a wave up to this size is ignored"}, \
    /* Left open by it. */ \
    {"Waves", TCP_REAL_FIELD(reading), WT_WHOLE, WAVE_IS_COUNT, WAVE_IS_ROUND, WAVE_IS_HELD, "", \
     "A wave is 0: each round trip's window, 1: the next window's worth of segments, " \
     "2: those that leave together, 3: a window held back to leave together"}, \
    {"CountsSlowStart", TCP_REAL_FIELD(counts_slow_start), WT_SWITCH, 1, 0, 1, "", \
     "Whether rates that are reported in slow start count"}, \
    /* Ours. */ \
    {"SlowRestart", TCP_REAL_FIELD(slow_restart), WT_SWITCH, 0, 0, 1, "", \
     "Whether a timeout that is judged to be wireless regains its window by slow start"}, \
    {"GammaLowersThreshold", TCP_REAL_FIELD(gamma_lowers_threshold), WT_SWITCH, 0, 0, 1, "", \
     "Whether gamma also lowers the slow-start threshold"}, \
    {"QueueShare", TCP_REAL_FIELD(queue_share), WT_REAL, share, 0, 1, "", \
     "Above 0, a loss is congestion if the queueing delay is this share of the greatest so far"}

#define TCP_REAL_STEPS \
    .state_size = sizeof(struct tcp_real), \
    .observables = wt_tcp_real_observables, \
    .observable_count = WT_COUNT(wt_tcp_real_observables), \
    .may_send = wt_tcp_real_may_send, \
    .on_send = wt_tcp_real_on_send, \
    .on_ack = wt_tcp_real_on_ack, \
    .on_loss = wt_tcp_real_on_loss, \
    .on_data = wt_tcp_real_on_data, \
    .option = wt_tcp_real_option
/* clang-format on */

#endif
