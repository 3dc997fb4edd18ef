/* The ad hoc network's timers, in order of time, and then of setting. */
#ifndef WT_AGENDA_PRIVATE_H
#define WT_AGENDA_PRIVATE_H

#include "wt-time.h"

#include <stdbool.h>

struct wt_timer
{
    void (*fire)(void* owner);
    void* owner;
    uint32_t place; /* in the heap, from 1; 0 while it is not set */
    /* Its owner may put a timer off by raising this, which costs far less than setting it. */
    wt_instant at;
};

struct wt_appointment
{
    wt_instant at;
    uint64_t order;
    struct wt_timer* timer;
};

/** All zeros is an empty agenda at time 0. */
struct wt_agenda
{
    wt_instant now;
    struct wt_appointment* heap; /* from index 1 */
    uint32_t count;
    uint32_t capacity;
    uint64_t settings;
};

/** Sets or moves a timer. */
void wt_agenda_set(struct wt_agenda* agenda, struct wt_timer* timer, wt_instant at);
void wt_agenda_cancel(struct wt_agenda* agenda, struct wt_timer* timer);
/** The earliest timer's time, or WT_NEVER. */
wt_instant wt_agenda_next(struct wt_agenda* agenda);
/** Fires each timer that is due up to `until`, at its own time. */
void wt_agenda_run(struct wt_agenda* agenda, wt_instant until);

static inline bool
wt_timer_is_set(const struct wt_timer* timer)
{
    return timer->place != 0;
}

#endif
