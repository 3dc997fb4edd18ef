/* Estimators for a variant that models its path from rate samples, as both BBRs do. */
#ifndef WT_PATH_MODEL_H
#define WT_PATH_MODEL_H

#include "wt-order.h"
#include "wt-sender.h"

#ifdef __cplusplus
extern "C"
{
#endif

#define WT_PEAK_MAX_SPAN 16

    /** The greatest value of the last few periods. It starts zeroed, as all here do. */
    struct wt_peak
    {
        double max;

        /* Its own. */
        uint64_t period;
        double of_period[WT_PEAK_MAX_SPAN];
    };

    /** Keeps `span` periods, `period` the last of them. Old values go only when one is added. */
    void wt_peak_add(struct wt_peak* peak, double value, uint64_t period, uint64_t span);

    /** Round trips: one ends when a segment arrives that left after its start. */
    struct wt_rounds
    {
        uint64_t count;
        bool just_began; /**< With the latest sample. */
        uint64_t delivered_at_start;
    };

    static inline void wt_rounds_restart(struct wt_rounds* rounds, const struct wt_sender* sender)
    {
        rounds->delivered_at_start = sender->delivered;
    }

    static inline void wt_rounds_add(struct wt_rounds* rounds,
                                     const struct wt_sender* sender,
                                     const struct wt_rate_sample* sample)
    {
        rounds->just_began = sample->prior_delivered >= rounds->delivered_at_start;
        if (rounds->just_began)
        {
            rounds->count++;
            wt_rounds_restart(rounds, sender);
        }
    }

    /** Tells when a rate has grown by less than a quarter in three rounds. */
    struct wt_plateau
    {
        double rate;
        uint32_t flat_rounds;
        bool reached;
    };

    /** Takes the rate of one round. */
    void wt_plateau_add(struct wt_plateau* plateau, double rate);

    /** ACKs that come in bunches, as from a radio that aggregates frames. */
    struct wt_ack_bunch
    {
        wt_instant since;
        double delivered;
    };

    /** Returns by how many segments the bunch is ahead of `rate`. */
    double wt_ack_bunch_add(struct wt_ack_bunch* bunch,
                            const struct wt_ack_event* event,
                            double rate);

    /** A stay at a small window to see the path's own RTT: 200 ms, and a round trip at least. */
    struct wt_rtt_probe
    {
        wt_instant ends_at; /**< 0 until the flight has come down. */
        bool round_passed;
    };

    /** For each ACK of the stay. Returns whether it is over. */
    bool wt_rtt_probe_step(struct wt_rtt_probe* probe,
                           struct wt_sender* sender,
                           struct wt_rounds* rounds,
                           double window,
                           wt_instant now);

    static inline bool wt_rtt_probe_time_is_up(const struct wt_rtt_probe* probe, wt_instant now)
    {
        return probe->ends_at > 0 && now > probe->ends_at;
    }

    /** Whether this segment ends an idle time. */
    static inline bool wt_ends_idle_time(const struct wt_send_event* event)
    {
        return event->segment->stamp.in_flight == 1 && event->segment->stamp.app_limited &&
               event->kind == WT_SEND_NEW;
    }

    /** The segments that an offloading host would send together: a millisecond's worth, to 64 KB.
     */
    uint32_t wt_send_quantum(const struct wt_sender* sender, uint32_t least);

#ifdef __cplusplus
}
#endif

#endif
