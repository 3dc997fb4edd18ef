#include "wt-tfrc-receiver.h"

#include <math.h>

static const double LEAST_PACKETS_A_ROUND = 0.5; /* Sec. 6.3.1 */

void
wt_tfrc_receiver_init(struct wt_tfrc_receiver* receiver, bool discounts)
{
    *receiver =
        (struct wt_tfrc_receiver){.feedback_at = WT_NEVER, .intervals.discounts = discounts};
}

/* The shorter way round, for numbers that wrap. */
static int64_t
step_from(uint32_t from, uint32_t to)
{
    const uint32_t ahead = to - from;
    return ahead <= INT32_MAX ? ahead : (int64_t)ahead - UINT32_MAX - 1;
}

static double
loss_rate(const struct wt_tfrc_receiver* receiver)
{
    const int64_t open = receiver->highest.sequence - receiver->loss_event.sequence + 1;
    return wt_tfrc_intervals_loss_rate(&receiver->intervals, (double)open);
}

/* Sec. 6.3.1: slow start's packets say nothing of the loss rate, but the rate that arrived does. */
static double
first_interval(const struct wt_tfrc_receiver* receiver)
{
    const double rtt_s = wt_seconds(receiver->rtt);
    const double packets_a_round = fmax(receiver->fastest * rtt_s, LEAST_PACKETS_A_ROUND);
    return 1 / wt_tfrc_loss_rate_for(packets_a_round, 1);
}

/* Sec. 5.2: the packets between two that arrived were lost, at evenly spaced times. */
static void
count_losses(struct wt_tfrc_receiver* receiver,
             struct wt_tfrc_arrival before,
             struct wt_tfrc_arrival after)
{
    const double spacing =
        (double)wt_later(after.at - before.at, 0) / (double)(after.sequence - before.sequence);
    for (int64_t lost = before.sequence + 1; lost < after.sequence;)
    {
        const wt_instant at = before.at + llround(spacing * (double)(lost - before.sequence));
        const bool first = receiver->intervals.count == 0;
        if (first || at > receiver->loss_event.at + receiver->rtt)
        {
            wt_tfrc_intervals_close(&receiver->intervals,
                                    first ? first_interval(receiver)
                                          : (double)(lost - receiver->loss_event.sequence));
            receiver->loss_event = (struct wt_tfrc_arrival){lost, at};
        }
        /* On to the first packet that is too late to be part of this event. */
        const double left = (double)(receiver->loss_event.at + receiver->rtt - at);
        const double skipped = spacing > 0 && receiver->rtt > 0 ? left / spacing : INFINITY;
        lost += 1 + (int64_t)fmin(skipped, (double)(after.sequence - lost));
    }
}

/* Sec. 5.1 */
static void
record(struct wt_tfrc_receiver* receiver, struct wt_tfrc_arrival arrival)
{
    struct wt_tfrc_arrival* held = receiver->beyond_hole;
    size_t place = 0;
    while (place < receiver->beyond_hole_count && held[place].sequence < arrival.sequence)
    {
        place++;
    }
    if (arrival.sequence <= receiver->settled.sequence ||
        (place < receiver->beyond_hole_count && held[place].sequence == arrival.sequence))
    {
        return;
    }
    for (size_t i = receiver->beyond_hole_count++; i > place; i--)
    {
        held[i] = held[i - 1];
    }
    held[place] = arrival;
    while (receiver->beyond_hole_count == WT_TFRC_DUPLICATES ||
           (receiver->beyond_hole_count > 0 && held[0].sequence == receiver->settled.sequence + 1))
    {
        count_losses(receiver, receiver->settled, held[0]);
        receiver->settled = held[0];
        receiver->beyond_hole_count--;
        for (size_t i = 0; i < receiver->beyond_hole_count; i++)
        {
            held[i] = held[i + 1];
        }
    }
}

void
wt_tfrc_receiver_on_data(struct wt_tfrc_receiver* receiver,
                         const struct wt_tfrc_data* data,
                         uint32_t bytes,
                         wt_instant now)
{
    /* An old number on a newer packet comes from a new sender at the same address. */
    const bool restarts = step_from((uint32_t)receiver->highest.sequence, data->sequence) <= 0 &&
                          step_from(receiver->echo, data->sent_at) > 0;
    if (!receiver->started || restarts)
    {
        wt_tfrc_receiver_init(receiver, receiver->intervals.discounts);
        receiver->started = true;
        receiver->highest = receiver->settled =
            (struct wt_tfrc_arrival){(int64_t)data->sequence - 1, now};
    }
    const int64_t step = step_from((uint32_t)receiver->highest.sequence, data->sequence);
    const struct wt_tfrc_arrival arrival = {receiver->highest.sequence + step, now};
    if (step > 0)
    {
        receiver->highest = arrival;
        receiver->echo = data->sent_at;
        receiver->rtt = data->rtt * WT_TFRC_TICK;
    }
    if (receiver->feedback_at == WT_NEVER) /* the first packet, or the first for a round trip */
    {
        receiver->current = (struct wt_tfrc_tally){.since = now - receiver->rtt};
        receiver->feedback_at = now;
    }
    receiver->current.bytes += bytes;
    receiver->current.packets++;

    const int64_t last_event = receiver->loss_event.sequence;
    record(receiver, arrival);
    if (receiver->loss_event.sequence != last_event) /* Sec. 6.1: bad news does not wait */
    {
        receiver->feedback_at = now;
    }
}

/* Sec. 6.2 */
bool
wt_tfrc_receiver_feedback(struct wt_tfrc_receiver* receiver,
                          wt_instant now,
                          struct wt_tfrc_feedback* feedback)
{
    if (now < receiver->feedback_at)
    {
        return false;
    }
    struct wt_tfrc_tally tally = receiver->current;
    if (tally.packets == 0)
    {
        receiver->feedback_at = WT_NEVER;
        return false;
    }
    if (now - tally.since < receiver->rtt) /* less than a round trip is no measure of the rate */
    {
        tally.since = receiver->previous.since;
        tally.bytes += receiver->previous.bytes;
        tally.packets += receiver->previous.packets;
    }
    const bool first = receiver->previous.packets == 0; /* Sec. 6.3: it reports a rate of 0 */
    const double per_second =
        receiver->rtt > 0 && !first ? 1 / wt_seconds(wt_later(now - tally.since, 1)) : 0;
    receiver->fastest = fmax(receiver->fastest, tally.packets * per_second);
    *feedback = (struct wt_tfrc_feedback){
        .echo = receiver->echo,
        .delay = (uint32_t)((now - receiver->highest.at) / WT_TFRC_TICK),
        .receive_rate = tally.bytes * per_second,
        .loss_rate = loss_rate(receiver),
    };
    receiver->previous = receiver->current;
    receiver->current = (struct wt_tfrc_tally){.since = now};
    receiver->feedback_at = receiver->rtt > 0 ? now + receiver->rtt : WT_NEVER;
    return true;
}
