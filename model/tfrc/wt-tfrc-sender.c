#include "wt-tfrc-sender.h"

#include <math.h>

static const double LONGEST_GAP_S = 64;   /* t_mbi */
static const double RTT_MEMORY = 0.9;     /* q and q2 */
static const double LIMITED_CUT = 0.85;   /* Sec. 4.3, step 4 */
static const double INITIAL_BYTES = 4380; /* RFC 3390 */

static double
least_rate(const struct wt_tfrc_sender* sender)
{
    return sender->segment_size / LONGEST_GAP_S;
}

/* Sec. 4.2 */
static double
initial_rate(const struct wt_tfrc_sender* sender)
{
    const double s = sender->segment_size;
    return fmin(4 * s, fmax(2 * s, INITIAL_BYTES)) / wt_seconds(sender->rtt);
}

/* X_Bps */
static double
equation_rate(const struct wt_tfrc_sender* sender)
{
    return sender->segment_size * wt_tfrc_packet_rate(sender->loss_rate, wt_seconds(sender->rtt));
}

static double
highest_receive_rate(const struct wt_tfrc_sender* sender)
{
    double highest = 0;
    for (size_t i = 0; i < WT_TFRC_RECEIVE_RATES; i++)
    {
        highest = fmax(highest, sender->receive_rates[i].rate);
    }
    return highest;
}

static void
keep_only_receive_rate(struct wt_tfrc_sender* sender, double rate, wt_instant now)
{
    for (size_t i = 0; i < WT_TFRC_RECEIVE_RATES; i++)
    {
        sender->receive_rates[i] = (struct wt_tfrc_receive_rate){i == 0 ? rate : 0, now};
    }
}

static void
add_receive_rate(struct wt_tfrc_sender* sender, double rate, wt_instant now)
{
    for (size_t i = WT_TFRC_RECEIVE_RATES - 1; i > 0; i--)
    {
        const struct wt_tfrc_receive_rate older = sender->receive_rates[i - 1];
        sender->receive_rates[i] =
            now - older.at <= 2 * sender->rtt ? older : (struct wt_tfrc_receive_rate){0, 0};
    }
    sender->receive_rates[0] = (struct wt_tfrc_receive_rate){rate, now};
}

static void
restart_timer(struct wt_tfrc_sender* sender, wt_instant now)
{
    const double two_packets = 2 * sender->segment_size / sender->rate;
    sender->no_feedback_at =
        now + wt_later(4 * sender->rtt, llround(two_packets * (double)WT_SECOND));
    sender->idle = true;
}

void
wt_tfrc_sender_init(struct wt_tfrc_sender* sender,
                    uint32_t segment_size,
                    bool damps_oscillation,
                    wt_instant now)
{
    *sender = (struct wt_tfrc_sender){
        .rate = segment_size, /* one packet a second */
        .rtt = WT_UNKNOWN,
        .no_feedback_at = WT_NEVER,
        .segment_size = segment_size,
        .damps_oscillation = damps_oscillation,
        .sent_at = WT_UNKNOWN,
        .busy_at = WT_UNKNOWN,
        .damping = 1,
    };
    keep_only_receive_rate(sender, INFINITY, now);
}

wt_instant
wt_tfrc_sender_ready_at(const struct wt_tfrc_sender* sender)
{
    if (sender->sent_at == WT_UNKNOWN)
    {
        return 0;
    }
    const double rate = fmax(sender->rate * sender->damping, least_rate(sender));
    return sender->sent_at + wt_later(llround(sender->sent_bytes / rate * (double)WT_SECOND), 1);
}

struct wt_tfrc_data
wt_tfrc_sender_send(struct wt_tfrc_sender* sender, uint32_t bytes, bool more, wt_instant now)
{
    if (sender->no_feedback_at == WT_NEVER)
    {
        restart_timer(sender, now);
    }
    if (more || now <= wt_tfrc_sender_ready_at(sender))
    {
        sender->busy_at = now;
    }
    sender->idle = false;
    sender->sent_at = now;
    sender->sent_bytes = bytes;
    return (struct wt_tfrc_data){sender->sequence++,
                                 (uint32_t)(now / WT_TFRC_TICK),
                                 (uint32_t)(wt_later(sender->rtt, 0) / WT_TFRC_TICK)};
}

/* Sec. 4.3, steps 1 and 2, and Sec. 4.5. */
static void
take_sample(struct wt_tfrc_sender* sender, wt_duration sample)
{
    const double gain = sender->rtt == WT_UNKNOWN ? 1 : 1 - RTT_MEMORY;
    const double root = sqrt(wt_seconds(sample));
    sender->rtt += llround(gain * (double)(sample - sender->rtt));
    sender->mean_root_rtt += gain * (root - sender->mean_root_rtt);
    sender->damping = sender->damps_oscillation ? sender->mean_root_rtt / root : 1;
}

/* Step 4's recv_limit. A sender that had too little to send keeps its best rate, until a loss. */
static double
receive_limit(struct wt_tfrc_sender* sender,
              const struct wt_tfrc_feedback* feedback,
              wt_instant echoed,
              wt_instant now)
{
    const bool busy = sender->busy_at != WT_UNKNOWN && sender->busy_at > echoed - sender->rtt;
    if (busy || feedback->receive_rate == 0) /* Sec. 4.3: 0 is never a data-limited interval */
    {
        add_receive_rate(sender, feedback->receive_rate, now);
        return 2 * highest_receive_rate(sender);
    }
    const double best = isinf(highest_receive_rate(sender)) ? 0 : highest_receive_rate(sender);
    const bool loss = feedback->loss_rate > sender->loss_rate;
    const double kept = loss ? fmax(best / 2, LIMITED_CUT * feedback->receive_rate)
                             : fmax(best, feedback->receive_rate);
    keep_only_receive_rate(sender, kept, now);
    return loss ? kept : 2 * kept;
}

void
wt_tfrc_sender_on_feedback(struct wt_tfrc_sender* sender,
                           const struct wt_tfrc_feedback* feedback,
                           wt_instant now)
{
    const uint32_t age = (uint32_t)(now / WT_TFRC_TICK) - feedback->echo;
    const wt_instant echoed = now - age * WT_TFRC_TICK;
    if (sender->sent_at == WT_UNKNOWN || age > INT32_MAX || echoed < 0 || feedback->delay > age)
    {
        return;
    }
    const bool first = sender->rtt == WT_UNKNOWN;
    take_sample(sender, wt_later(age - feedback->delay, 1) * WT_TFRC_TICK);
    restart_timer(sender, now); /* Sec. 4.3: step 3 takes X before step 4 changes it */
    const double limit = receive_limit(sender, feedback, echoed, now);
    sender->loss_rate = feedback->loss_rate;
    if (sender->loss_rate > 0 && !first)
    {
        sender->rate = fmax(fmin(equation_rate(sender), limit), least_rate(sender));
    }
    else if (first || now - sender->doubled_at >= sender->rtt)
    {
        sender->rate = fmax(first ? 0 : fmin(2 * sender->rate, limit), initial_rate(sender));
        sender->doubled_at = now;
    }
}

/* Sec. 4.4 */
void
wt_tfrc_sender_on_timer(struct wt_tfrc_sender* sender, wt_instant now)
{
    if (now < sender->no_feedback_at)
    {
        return;
    }
    const bool lossy = sender->loss_rate > 0;
    const double received = highest_receive_rate(sender);
    const bool slow = sender->rtt == WT_UNKNOWN || sender->rate <= least_rate(sender) ||
                      (lossy ? received : sender->rate / 2) < initial_rate(sender);
    if (sender->idle && slow) /* nothing changes until the next packet */
    {
        sender->no_feedback_at = WT_NEVER;
        return;
    }
    const double halved = lossy ? fmin(received, equation_rate(sender) / 2) : sender->rate / 2;
    sender->rate = fmax(halved, least_rate(sender));
    if (lossy)
    {
        keep_only_receive_rate(sender, sender->rate / 2, now);
    }
    sender->timeouts++;
    restart_timer(sender, now);
}
