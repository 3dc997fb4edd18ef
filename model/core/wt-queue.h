/* A queue that grows as needed, and what is built on it. */
#ifndef WT_QUEUE_H
#define WT_QUEUE_H

#include "wt-scoreboard.h"

#ifdef __cplusplus
extern "C"
{
#endif

    /** Usually a segment's number, and when its timer began. */
    struct wt_entry
    {
        uint64_t key;
        int64_t value;
    };

    /** All zeros is an empty queue. */
    struct wt_queue
    {
        size_t count;

        /* The queue's own. */
        struct wt_entry* entries;
        size_t capacity;
        size_t front;
    };

    void wt_queue_release(struct wt_queue* queue);
    /** False if memory has run out. */
    bool wt_queue_push(struct wt_queue* queue, uint64_t key, int64_t value);
    /** The oldest entry, or NULL. */
    const struct wt_entry* wt_queue_front(const struct wt_queue* queue);
    /** The entry with `index` older ones before it, or NULL. */
    const struct wt_entry* wt_queue_at(const struct wt_queue* queue, size_t index);
    void wt_queue_pop(struct wt_queue* queue);
    void wt_queue_clear(struct wt_queue* queue);

    /*
     * A queue of segments' timers that all have one period, so that they expire in order. The timer
     * of a segment that has arrived is dropped when it reaches the front.
     */

    /** When the next timer expires, or WT_NEVER. */
    wt_instant wt_timers_deadline(struct wt_queue* timers,
                                  const struct wt_scoreboard* board,
                                  wt_duration period);
    /** Takes the next segment whose timer has run for more than `period`; NULL if there is none. */
    struct wt_segment* wt_timers_take_expired(struct wt_queue* timers,
                                              const struct wt_scoreboard* board,
                                              wt_duration period,
                                              wt_instant now);

    /** The least and the greatest of the last `span` values, in constant time, amortised. */
    struct wt_extremes
    {
        uint64_t span;
        uint64_t added;
        int64_t min; /**< Both are valid once a value has been added. */
        int64_t max;

        /* Its own: the values that may yet become the extreme. */
        struct wt_queue highs;
        struct wt_queue negated_lows;
    };

    void wt_extremes_add(struct wt_extremes* extremes, int64_t value);
    void wt_extremes_release(struct wt_extremes* extremes);

#ifdef __cplusplus
}
#endif
#endif
