/* A learning automaton with a few actions and a response from 0 to 1: the SL_R-P scheme. */
#ifndef WT_SLRP_H
#define WT_SLRP_H

#include <stddef.h>

#ifdef __cplusplus
extern "C"
{
#endif

#define WT_SLRP_MAX_ACTIONS 8

    struct wt_slrp
    {
        size_t actions; /**< r, from 2 to WT_SLRP_MAX_ACTIONS. */
        double rate;    /**< a, the learning factor. */
        double floor;   /**< Under every probability; at most 1 / r. */
        double probabilities[WT_SLRP_MAX_ACTIONS];
        size_t action; /**< The latest. */
    };

    /** All actions begin equally likely. */
    void wt_slrp_init(struct wt_slrp* slrp, size_t actions, double rate, double floor);
    /** Draws an action with a number from [0, 1). */
    size_t wt_slrp_act(struct wt_slrp* slrp, double uniform);
    /** Learns from the response to the latest action: 0 is the best, and 1 the worst. */
    void wt_slrp_learn(struct wt_slrp* slrp, double beta);

#ifdef __cplusplus
}
#endif
#endif
