/* Random early detection (Floyd and Jacobson, 1993), counting packets, with ns-3's arithmetic. */
#ifndef WT_RED_H
#define WT_RED_H

#include "wt-sender.h"

#ifdef __cplusplus
extern "C"
{
#endif

    struct wt_red_config
    {
        double min_threshold;
        double max_threshold;
        double weight;           /**< Of the present length in the average. */
        double max_probability;  /**< Of a drop, at `max_threshold`. */
        double packets_a_second; /**< Of a mean size: how fast the average falls while idle. */
        bool gentle;             /**< The probability rises on to 1 at twice `max_threshold`. */
        bool waits;              /**< Drops are spaced at least 1/p packets apart. */
        struct wt_random random;
    };

    /** Zeroed but for `config`, it is new. */
    struct wt_red
    {
        struct wt_red_config config;
        double average;
        uint32_t since_drop; /* packets */
        bool congested;      /* the last packet found the average above `min_threshold` */
    };

    /** Whether to drop a packet that finds `waiting` others, after `idle_s` with none to send. */
    bool wt_red_drops(struct wt_red* red, uint32_t waiting, double idle_s);

#ifdef __cplusplus
}
#endif

#endif
