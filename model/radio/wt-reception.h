/*
 * The reception rule of the papers' radio, which is that of ns-2's 802.11.
 *
 * A receiver locks onto the first frame that it senses. It decodes that frame if the frame is
 * strong enough, the receiver sends nothing meanwhile, and every frame that begins during it is
 * weaker by the capture ratio. Powers never add up, and a stronger frame never takes over. After
 * any frame that it senses and does not decode, the receiver defers for EIFS.
 */
#ifndef WT_RECEPTION_H
#define WT_RECEPTION_H

#include "wt-time.h"

#include <stdbool.h>

#ifdef __cplusplus
extern "C"
{
#endif

#define WT_RADIO_FREQUENCY_HZ 914e6
#define WT_ANTENNA_HEIGHT_M 1.5

    struct wt_reception_rule
    {
        double decode_gain; /**< The path gain at the edge of the range. */
        double capture_ratio;
        wt_duration eifs;
    };

    /** A frame as one receiver senses it. */
    struct wt_signal
    {
        uint64_t frame; /**< Tells it from all others. Not 0. */
        wt_instant start;
        wt_instant end;
        double gain;
    };

    /** All zeros is an idle receiver. */
    struct wt_receiver
    {
        wt_instant sending_until;
        wt_instant deferring_until; /**< For EIFS, or for an exchange that it has heard of. */
        wt_instant locked_until;
        double locked_gain;
        uint64_t decoding; /**< The locked frame while it is unharmed; else 0. */
    };

    /** Received over sent power: free space up to the crossover at 86 m, then two-ray ground. */
    double wt_path_gain(double distance_squared_m2);

    /** A frame begins within the sensing range. Returns whether it may yet be decoded. */
    bool wt_receiver_sense(struct wt_receiver* receiver,
                           const struct wt_reception_rule* rule,
                           const struct wt_signal* signal);
    /** The station sends from `now` to `end`, and hears nothing meanwhile. */
    void wt_receiver_send(struct wt_receiver* receiver,
                          const struct wt_reception_rule* rule,
                          wt_instant now,
                          wt_instant end);
    /** At a frame's end: whether it was decoded. */
    bool wt_receiver_decoded(const struct wt_receiver* receiver, uint64_t frame);
    void wt_receiver_defer(struct wt_receiver* receiver, wt_instant until);
    /** When the medium becomes idle, if no further frame begins. */
    wt_instant wt_receiver_busy_until(const struct wt_receiver* receiver);

#ifdef __cplusplus
}
#endif
#endif
