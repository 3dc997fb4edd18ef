#include "wt-path-model.h"

static const double PLATEAU_GROWTH = 1.25;
static const uint32_t PLATEAU_ROUNDS = 3;
static const wt_duration RTT_PROBE_TIME = 200 * WT_MILLISECOND;
static const double QUANTUM_S = 0.001;
static const double MAX_QUANTUM_BYTES = 65536;

void
wt_peak_add(struct wt_peak* peak, double value, uint64_t period, uint64_t span)
{
    if (period != peak->period)
    {
        peak->max = 0;
        for (uint64_t age = 0; age < WT_PEAK_MAX_SPAN; age++)
        {
            double* old = &peak->of_period[(period - age) % WT_PEAK_MAX_SPAN];
            *old = age < period - peak->period || age >= span ? 0 : *old;
            peak->max = wt_greater(peak->max, *old);
        }
        peak->period = period;
    }
    double* present = &peak->of_period[period % WT_PEAK_MAX_SPAN];
    *present = wt_greater(*present, value);
    peak->max = wt_greater(peak->max, value);
}

void
wt_plateau_add(struct wt_plateau* plateau, double rate)
{
    if (rate >= PLATEAU_GROWTH * plateau->rate)
    {
        *plateau = (struct wt_plateau){.rate = rate};
    }
    else
    {
        plateau->reached = ++plateau->flat_rounds >= PLATEAU_ROUNDS;
    }
}

double
wt_ack_bunch_add(struct wt_ack_bunch* bunch, const struct wt_ack_event* event, double rate)
{
    double expected = rate * wt_seconds(event->ack->now - bunch->since);
    if (bunch->delivered <= expected)
    {
        *bunch = (struct wt_ack_bunch){.since = event->ack->now};
        expected = 0;
    }
    bunch->delivered += (double)event->delivered;
    return bunch->delivered - expected;
}

bool
wt_rtt_probe_step(struct wt_rtt_probe* probe,
                  struct wt_sender* sender,
                  struct wt_rounds* rounds,
                  double window,
                  wt_instant now)
{
    wt_sender_mark_app_limited(sender); /* the low rates of the stay are not the path's */
    if (probe->ends_at > 0)
    {
        probe->round_passed |= rounds->just_began;
    }
    else if ((double)wt_sender_in_flight(sender) <= window)
    {
        probe->ends_at = now + RTT_PROBE_TIME;
        wt_rounds_restart(rounds, sender);
    }
    return probe->round_passed && wt_rtt_probe_time_is_up(probe, now);
}

uint32_t
wt_send_quantum(const struct wt_sender* sender, uint32_t least)
{
    const double segments = sender->pacing_rate * QUANTUM_S;
    return segments <= least
               ? least
               : (uint32_t)wt_greater(wt_lesser(segments, MAX_QUANTUM_BYTES / sender->config.mss),
                                      least);
}
