/*
 * RR-TCP: SACK TCP whose duplicate threshold follows the reordering that it has seen.
 *
 * The threshold lies just above the share FA of a histogram of reordering lengths. D-SACK shows
 * a false fast retransmit, which is undone and raises FA. Timeouts and idle time lower FA, each by
 * its cost. Its paper was not at hand: doc/protocols/rivals.md says what is recalled.
 */
#include "wt-queue.h"
#include "wt-reno.h"

#include <math.h>

enum
{
    MAX_THRESHOLD = 64,
    EPISODES = 4,   /* recoveries that may still be waiting for their D-SACKs */
    SUSPECTS = 256, /* resent segments that may */
};

/* One fast recovery. It was false if D-SACK reports all that it resent. */
struct episode
{
    struct wt_range bytes;
    uint64_t unreported;
    double cwnd_before;
    wt_instant began_at;
};

/* A resent segment's lateness counts as reordering only once D-SACK shows that it was not lost. */
struct suspect
{
    uint64_t end; /* its last byte's offset, plus one */
    uint64_t length;
};

struct rr_tcp
{
    double fa;
    double step;
    double lifetime_s;
    double extra_windows;

    struct wt_queue samples; /* each a length, and when it was taken */
    uint64_t histogram[MAX_THRESHOLD];
    uint64_t highest_delivered;
    struct suspect suspects[SUSPECTS];
    struct episode episodes[EPISODES];
    uint64_t episode_count;
    double false_rounds;   /* j: how long a false reduction lasts, smoothed */
    wt_instant idle_since; /* limited transmit ran out then; or WT_UNKNOWN */
    double idle_duplicates;
    double threshold;
};

static void
add_sample(struct rr_tcp* rr, uint64_t length, wt_instant now)
{
    const uint64_t bin = length < MAX_THRESHOLD ? length : MAX_THRESHOLD - 1;
    rr->histogram[bin] += wt_queue_push(&rr->samples, bin, now);
}

static void
set_threshold(struct wt_sender* sender, struct rr_tcp* rr, wt_instant now)
{
    for (const struct wt_entry* oldest; (oldest = wt_queue_front(&rr->samples)) &&
                                        wt_seconds(now - oldest->value) > rr->lifetime_s;
         wt_queue_pop(&rr->samples))
    {
        rr->histogram[oldest->key]--;
    }
    uint32_t threshold = 0;
    for (double covered = 0; covered < rr->fa * (double)rr->samples.count; threshold++)
    {
        covered += (double)rr->histogram[threshold];
    }
    const uint32_t least = sender->config.duplicate_threshold;
    sender->duplicate_threshold = threshold > least ? threshold : least;
    rr->threshold = sender->duplicate_threshold;
}

/* Takes S times `cost` over C_FFR, the cost of a false fast retransmit, off FA. */
static void
charge(const struct wt_sender* sender, struct rr_tcp* rr, double cost)
{
    const double j = fmax(fmin(rr->false_rounds, sender->cwnd / 2), 1);
    const double c_ffr = fmax(j * (sender->cwnd - j + 1) / 2, 1);
    rr->fa = fmax(rr->fa - rr->step * fmax(cost, 0) / c_ffr, 0);
}

static double
in_rounds(const struct wt_sender* sender, wt_duration duration)
{
    return (double)duration / (double)wt_sender_smoothed_rtt(sender);
}

static struct suspect*
suspect_for(const struct wt_sender* sender, struct rr_tcp* rr, uint64_t end)
{
    return &rr->suspects[end / sender->config.mss % SUSPECTS];
}

static void
on_delivered(struct wt_sender* sender, struct wt_segment* segment, wt_instant now)
{
    struct rr_tcp* rr = sender->state;
    if (segment->number >= rr->highest_delivered)
    {
        rr->highest_delivered = segment->number;
        return;
    }
    const uint64_t length = rr->highest_delivered - segment->number;
    const uint64_t end = segment->offset + segment->length;
    if (segment->resends == 0)
    {
        add_sample(rr, length, now);
    }
    else
    {
        *suspect_for(sender, rr, end) = (struct suspect){end, length};
    }
}

static void
read_dsack(struct wt_sender* sender, struct rr_tcp* rr, struct wt_range dsack, wt_instant now)
{
    struct suspect* suspect = suspect_for(sender, rr, dsack.end);
    if (suspect->end == dsack.end)
    {
        add_sample(rr, suspect->length, now);
        suspect->end = 0;
    }
    for (struct episode* episode = rr->episodes; episode < rr->episodes + EPISODES; episode++)
    {
        if (dsack.start >= episode->bytes.start && dsack.end <= episode->bytes.end &&
            episode->unreported > 0)
        {
            if (--episode->unreported == 0)
            {
                sender->ssthresh =
                    fmax(sender->ssthresh, episode->cwnd_before); /* slow start back */
                rr->fa = fmin(rr->fa + rr->step, 1);
                rr->false_rounds +=
                    (in_rounds(sender, now - episode->began_at) - rr->false_rounds) / 8;
            }
            return;
        }
    }
}

static void
track_idling(struct wt_sender* sender, struct rr_tcp* rr, const struct wt_ack_event* event)
{
    const wt_instant now = event->ack->now;
    if (rr->idle_since != WT_UNKNOWN && event->acked > 0)
    {
        const double c_lt = sender->cwnd * in_rounds(sender, now - rr->idle_since);
        charge(sender, rr, c_lt - rr->idle_duplicates);
        rr->idle_since = WT_UNKNOWN;
    }
    else if (rr->idle_since != WT_UNKNOWN)
    {
        rr->idle_duplicates += event->duplicate;
    }
    else if (sender->phase == WT_PHASE_OPEN && sender->board.sacked > sender->limited_transmit)
    {
        rr->idle_since = now;
        rr->idle_duplicates = 0;
    }
}

static void
on_ack(struct wt_sender* sender, const struct wt_ack_event* event)
{
    struct rr_tcp* rr = sender->state;
    wt_reno_on_ack(sender, event);
    if (wt_sender_fell_back(sender))
    {
        return;
    }
    if (event->dsack.end > 0)
    {
        read_dsack(sender, rr, event->dsack, event->ack->now);
    }
    sender->limited_transmit = (uint32_t)fmin(rr->extra_windows * sender->cwnd, UINT32_MAX);
    track_idling(sender, rr, event);
    set_threshold(sender, rr, event->ack->now);
}

static void
on_send(struct wt_sender* sender, const struct wt_send_event* event)
{
    struct rr_tcp* rr = sender->state;
    if (event->kind == WT_SEND_AGAIN && sender->phase == WT_PHASE_RECOVERY)
    {
        struct episode* episode = &rr->episodes[rr->episode_count % EPISODES];
        const uint64_t end = event->segment->offset + event->segment->length;
        episode->bytes.start = episode->bytes.end ? episode->bytes.start : event->segment->offset;
        episode->bytes.end = end > episode->bytes.end ? end : episode->bytes.end;
        episode->unreported++;
    }
}

static void
on_loss(struct wt_sender* sender, const struct wt_loss_event* event)
{
    struct rr_tcp* rr = sender->state;
    rr->idle_since = WT_UNKNOWN;
    if (event->signal == WT_LOSS_DUPLICATES)
    {
        rr->episodes[++rr->episode_count % EPISODES] =
            (struct episode){.cwnd_before = sender->cwnd, .began_at = event->now};
    }
    else if (event->timeouts == 1)
    {
        const double w = sender->cwnd;
        const double rounds = in_rounds(sender, sender->rto.timeout) + log2(w);
        charge(sender, rr, w * (rounds - rr->extra_windows - 2) + 1); /* C_TO */
        for (size_t i = 0; i < EPISODES; i++) /* its resends would look like theirs */
        {
            rr->episodes[i].unreported = 0;
        }
    }
    wt_reno_on_loss(sender, event);
}

static bool
init(struct wt_sender* sender, wt_instant now)
{
    struct rr_tcp* rr = sender->state;
    rr->idle_since = WT_UNKNOWN;
    rr->false_rounds = 1;
    set_threshold(sender, rr, now);
    return true;
}

static void
release(struct wt_sender* sender)
{
    struct rr_tcp* rr = sender->state;
    wt_queue_release(&rr->samples);
}

#define FIELD(name) offsetof(struct rr_tcp, name)

/* clang-format off */
static const struct wt_parameter parameters[] = {
    {"FirstAvoidance", FIELD(fa), WT_REAL, 0.9, 0, 1, "",
     "FA at first: the share of reorderings that must not cause a fast retransmit"},
    {"Step", FIELD(step), WT_REAL, 0.01, 0, 1, "", "S: what a false fast retransmit adds to FA"},
    {"SampleLifetime", FIELD(lifetime_s), WT_REAL, 80, 0, 1e6, "s",
     "Time for which a reordering stays in the histogram"},
    {"ExtraWindows", FIELD(extra_windows), WT_REAL, 1, 0, 100, "windows",
     "k: what limited transmit may send"},
};

static const struct wt_observable observables[] = {
    {"Avoidance", FIELD(fa), "", "FA"},
    {"DuplicateThreshold", FIELD(threshold), "segments", "Duplicates that cause a fast retransmit"},
};
/* clang-format on */

const struct wt_variant wt_rr_tcp_variant = {
    .name = "rr-tcp",
    .type_name = "RrTcp",
    .citation = "Zhang, Karp, Floyd and Peterson, IEEE ICNP, 2003",
    .recovery = WT_RECOVERY_SACK,
    .sends_dsack = true,
    .overrides = "LimitedTransmit",
    .state_size = sizeof(struct rr_tcp),
    .parameters = parameters,
    .parameter_count = WT_COUNT(parameters),
    .observables = observables,
    .observable_count = WT_COUNT(observables),
    .init = init,
    .release = release,
    .on_send = on_send,
    .on_delivered = on_delivered,
    .on_ack = on_ack,
    .on_loss = on_loss,
};
