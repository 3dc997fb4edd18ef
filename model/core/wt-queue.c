#include "wt-queue.h"

#include <stdlib.h>

enum
{
    FIRST_CAPACITY = 16 /* a power of two, as every later one */
};

static struct wt_entry*
entry_at(const struct wt_queue* queue, size_t index)
{
    return &queue->entries[(queue->front + index) & (queue->capacity - 1)];
}

void
wt_queue_release(struct wt_queue* queue)
{
    free(queue->entries);
    *queue = (struct wt_queue){0};
}

bool
wt_queue_push(struct wt_queue* queue, uint64_t key, int64_t value)
{
    if (queue->count == queue->capacity)
    {
        const size_t capacity = queue->capacity ? 2 * queue->capacity : FIRST_CAPACITY;
        struct wt_entry* entries = calloc(capacity, sizeof *entries);
        if (!entries)
        {
            return false;
        }
        for (size_t i = 0; i < queue->count; i++)
        {
            entries[i] = *entry_at(queue, i);
        }
        free(queue->entries);
        *queue = (struct wt_queue){.count = queue->count, .entries = entries, .capacity = capacity};
    }
    *entry_at(queue, queue->count++) = (struct wt_entry){key, value};
    return true;
}

const struct wt_entry*
wt_queue_front(const struct wt_queue* queue)
{
    return wt_queue_at(queue, 0);
}

const struct wt_entry*
wt_queue_at(const struct wt_queue* queue, size_t index)
{
    return index < queue->count ? entry_at(queue, index) : NULL;
}

void
wt_queue_pop(struct wt_queue* queue)
{
    queue->front++;
    queue->count--;
}

void
wt_queue_clear(struct wt_queue* queue)
{
    queue->count = 0;
}

wt_instant
wt_timers_deadline(struct wt_queue* timers, const struct wt_scoreboard* board, wt_duration period)
{
    for (const struct wt_entry* timer; (timer = wt_queue_front(timers)); wt_queue_pop(timers))
    {
        const struct wt_segment* segment = wt_scoreboard_at(board, timer->key);
        if (segment && !segment->sacked)
        {
            return timer->value + period + 1;
        }
    }
    return WT_NEVER;
}

struct wt_segment*
wt_timers_take_expired(struct wt_queue* timers,
                       const struct wt_scoreboard* board,
                       wt_duration period,
                       wt_instant now)
{
    if (now < wt_timers_deadline(timers, board, period))
    {
        return NULL;
    }
    struct wt_segment* segment = wt_scoreboard_at(board, entry_at(timers, 0)->key);
    wt_queue_pop(timers);
    return segment;
}

/* Adds a value to a falling queue, and returns the greatest of those from `oldest` on. */
static int64_t
slide(struct wt_queue* queue, uint64_t index, int64_t value, uint64_t oldest)
{
    while (queue->count > 0 && entry_at(queue, queue->count - 1)->value <= value)
    {
        queue->count--;
    }
    if (queue->count > 0 && entry_at(queue, 0)->key < oldest)
    {
        wt_queue_pop(queue);
    }
    wt_queue_push(queue, index, value);
    return queue->count > 0 ? entry_at(queue, 0)->value : value;
}

void
wt_extremes_add(struct wt_extremes* extremes, int64_t value)
{
    const uint64_t index = extremes->added++;
    const uint64_t oldest = extremes->added > extremes->span ? extremes->added - extremes->span : 0;
    extremes->max = slide(&extremes->highs, index, value, oldest);
    extremes->min = -slide(&extremes->negated_lows, index, -value, oldest);
}

void
wt_extremes_release(struct wt_extremes* extremes)
{
    wt_queue_release(&extremes->highs);
    wt_queue_release(&extremes->negated_lows);
}
