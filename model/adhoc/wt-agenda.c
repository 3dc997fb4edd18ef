#include "wt-agenda-private.h"
#include "wt-store-private.h"

static bool
precedes(const struct wt_appointment* a, const struct wt_appointment* b)
{
    return (a->at < b->at) | ((a->at == b->at) & (a->order < b->order)); /* without branches */
}

static void
put(struct wt_agenda* agenda, uint32_t place, struct wt_appointment appointment)
{
    agenda->heap[place] = appointment;
    appointment.timer->place = place;
}

/* Fills the hole at `place`, moving it up or down the heap as far as need be. */
static void
settle(struct wt_agenda* agenda, uint32_t place, struct wt_appointment appointment)
{
    const struct wt_appointment* heap = agenda->heap;
    for (; place > 1 && precedes(&appointment, &heap[place / 2]); place /= 2)
    {
        put(agenda, place, heap[place / 2]);
    }
    for (uint32_t child = 2 * place; child <= agenda->count; child = 2 * place)
    {
        child += child < agenda->count && precedes(&heap[child + 1], &heap[child]);
        if (!precedes(&heap[child], &appointment))
        {
            break;
        }
        put(agenda, place, heap[child]);
        place = child;
    }
    put(agenda, place, appointment);
}

void
wt_agenda_set(struct wt_agenda* agenda, struct wt_timer* timer, wt_instant at)
{
    if (!wt_timer_is_set(timer))
    {
        timer->place = ++agenda->count;
        agenda->heap =
            wt_reserve(agenda->heap, &agenda->capacity, agenda->count + 1, sizeof *agenda->heap);
    }
    timer->at = at;
    settle(agenda, timer->place, (struct wt_appointment){at, ++agenda->settings, timer});
}

void
wt_agenda_cancel(struct wt_agenda* agenda, struct wt_timer* timer)
{
    const uint32_t place = timer->place;
    if (place == 0)
    {
        return;
    }
    timer->place = 0;
    const struct wt_appointment last = agenda->heap[agenda->count--];
    if (place <= agenda->count)
    {
        settle(agenda, place, last);
    }
}

wt_instant
wt_agenda_next(struct wt_agenda* agenda)
{
    if (agenda->count == 0)
    {
        return WT_NEVER;
    }
    while (agenda->heap[1].timer->at > agenda->heap[1].at) /* it was put off */
    {
        struct wt_appointment first = agenda->heap[1];
        first.at = first.timer->at;
        settle(agenda, 1, first);
    }
    return agenda->heap[1].at;
}

void
wt_agenda_run(struct wt_agenda* agenda, wt_instant until)
{
    while (agenda->count > 0 && wt_agenda_next(agenda) <= until)
    {
        struct wt_timer* timer = agenda->heap[1].timer;
        agenda->now = timer->at;
        wt_agenda_cancel(agenda, timer);
        timer->fire(timer->owner);
    }
    agenda->now = until;
}
