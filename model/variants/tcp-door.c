/*
 * TCP-DOOR: disorder is read as a route change, not as congestion.
 *
 * Both ends count the packets that they send in a TCP option. When either sees a count go
 * backwards, the sender makes no congestion response for T1, and undoes one made in the last T2.
 * Its paper was not at hand: doc/protocols/rivals.md says what is recalled.
 */
#include "wt-reno.h"

#include <math.h>

enum
{
    OPTION_KIND = 253,
    OPTION_LENGTH = 3 /* the count in two bytes, then whether data came out of order */
};

struct tcp_door
{
    double t1_rtts;
    double t2_rtts;

    uint16_t packets_sent;
    uint16_t highest_heard;
    bool saw_disorder; /* and has not yet told the peer */

    wt_instant suspended_until;
    wt_instant responded_at; /* or WT_UNKNOWN */
    double cwnd_before;
    double ssthresh_before;
    double events;
};

static wt_duration
in_rtts(const struct wt_sender* sender, double count)
{
    return (wt_duration)(count * (double)wt_sender_smoothed_rtt(sender));
}

static bool
is_ours(const struct wt_option* option)
{
    return option->kind == OPTION_KIND && option->length == OPTION_LENGTH;
}

/* A data packet comes to on_ack first and to on_data next, so an equal count is in order. */
static bool
is_out_of_order(struct tcp_door* door, const struct wt_option* option)
{
    if (!is_ours(option))
    {
        return false;
    }
    const uint16_t count = (uint16_t)(option->value[0] << 8U | option->value[1]);
    if ((uint16_t)(count - door->highest_heard) > UINT16_MAX / 2)
    {
        return true;
    }
    door->highest_heard = count;
    return false;
}

static void
answer_disorder(struct wt_sender* sender, wt_instant now)
{
    struct tcp_door* door = sender->state;
    door->events++;
    door->suspended_until = now + in_rtts(sender, door->t1_rtts);
    if (door->responded_at != WT_UNKNOWN &&
        now - door->responded_at <= in_rtts(sender, door->t2_rtts))
    {
        sender->cwnd = fmax(sender->cwnd, door->cwnd_before);
        sender->ssthresh = door->ssthresh_before;
    }
    door->responded_at = WT_UNKNOWN;
}

static void
on_ack(struct wt_sender* sender, const struct wt_ack_event* event)
{
    const struct wt_option* option = &event->ack->option;
    wt_reno_on_ack(sender, event);
    if (is_out_of_order(sender->state, option) || (is_ours(option) && option->value[2] != 0))
    {
        answer_disorder(sender, event->ack->now);
    }
}

static void
on_stale_ack(struct wt_sender* sender, const struct wt_ack* ack)
{
    answer_disorder(sender, ack->now);
}

static void
on_loss(struct wt_sender* sender, const struct wt_loss_event* event)
{
    struct tcp_door* door = sender->state;
    if (event->now >= door->suspended_until)
    {
        door->responded_at = event->now;
        door->cwnd_before = sender->cwnd;
        door->ssthresh_before = sender->ssthresh;
        wt_reno_on_loss(sender, event);
    }
}

static void
on_data(struct wt_sender* sender, const struct wt_data_event* event)
{
    struct tcp_door* door = sender->state;
    door->saw_disorder |= is_out_of_order(door, &event->option);
}

static struct wt_option
option(struct wt_sender* sender, const struct wt_segment* segment)
{
    (void)segment;
    struct tcp_door* door = sender->state;
    const uint16_t count = ++door->packets_sent;
    const bool disorder = door->saw_disorder;
    door->saw_disorder = false;
    return (struct wt_option){
        OPTION_KIND, OPTION_LENGTH, {(uint8_t)(count >> 8U), (uint8_t)count, disorder}};
}

static bool
init(struct wt_sender* sender, wt_instant now)
{
    (void)now;
    struct tcp_door* door = sender->state;
    door->responded_at = WT_UNKNOWN;
    /* Disorder keeps its window wide open, so RFC 6675's rule 3 would resend every late segment. */
    sender->resends_as_last_resort = false;
    return true;
}

#define FIELD(name) offsetof(struct tcp_door, name)

/* clang-format off */
static const struct wt_parameter parameters[] = {
    {"SuspendFor", FIELD(t1_rtts), WT_REAL, 1, 0, 1000, "smoothed RTTs",
     "T1: time without congestion responses after disorder"},
    {"UndoWithin", FIELD(t2_rtts), WT_REAL, 1, 0, 1000, "smoothed RTTs",
     "T2: disorder undoes a response that is at most this old"},
};

static const struct wt_observable observables[] = {
    {"DisorderEvents", FIELD(events), "", "Times that disorder was seen"},
};
/* clang-format on */

const struct wt_variant wt_tcp_door_variant = {
    .name = "tcp-door",
    .type_name = "TcpDoor",
    .citation = "Wang and Zhang, ACM MobiHoc, 2002",
    .recovery = WT_RECOVERY_SACK,
    .state_size = sizeof(struct tcp_door),
    .parameters = parameters,
    .parameter_count = WT_COUNT(parameters),
    .observables = observables,
    .observable_count = WT_COUNT(observables),
    .init = init,
    .on_ack = on_ack,
    .on_stale_ack = on_stale_ack,
    .on_loss = on_loss,
    .on_data = on_data,
    .option = option,
};
