/*
 * TCP-ELFN: NewReno that stands by while its path is broken.
 *
 * A notice of a link failure freezes the window and the timer. The sender then probes with its
 * oldest segment, and an ACK resumes it with the old window. The paper was not at hand, so the
 * probing is recalled: see doc/protocols/rivals.md.
 */
#include "wt-reno.h"

struct tcp_elfn
{
    double probe_period_s;
    double resends_on_resuming;

    bool probed;
    double frozen;
    double notices;
};

static void
on_link_failure(struct wt_sender* sender, wt_instant now)
{
    struct tcp_elfn* elfn = sender->state;
    elfn->notices++;
    if (!sender->frozen && wt_scoreboard_size(&sender->board) > 0)
    {
        wt_sender_freeze(sender, now, (wt_duration)(elfn->probe_period_s * (double)WT_SECOND));
        elfn->frozen = 1;
        elfn->probed = false;
    }
}

static void
on_send(struct wt_sender* sender, const struct wt_send_event* event)
{
    (void)event;
    struct tcp_elfn* elfn = sender->state;
    elfn->probed = sender->frozen;
}

static void
on_ack(struct wt_sender* sender, const struct wt_ack_event* event)
{
    struct tcp_elfn* elfn = sender->state;
    if (!sender->frozen)
    {
        wt_reno_on_ack(sender, event);
        return;
    }
    elfn->frozen = 0;
    wt_sender_thaw(sender, event->ack->now);
    /* What the probe has overtaken went with the old route, and would hold the window shut. */
    if (elfn->probed && elfn->resends_on_resuming != 0)
    {
        wt_sender_start_over(sender);
    }
}

#define FIELD(name) offsetof(struct tcp_elfn, name)

/* clang-format off */
static const struct wt_parameter parameters[] = {
    {"ProbePeriod", FIELD(probe_period_s), WT_REAL, 1, 0.01, 60, "s",
     "Time until the first probe, and between probes"},
    {"ResendsOnResuming", FIELD(resends_on_resuming), WT_SWITCH, 0, 0, 1, "",
     "Whether all that a probe's ACK leaves outstanding is sent again"},
};

static const struct wt_observable observables[] = {
    {"Frozen", FIELD(frozen), "", "1 while the sender only probes"},
    {"Notices", FIELD(notices), "", "Notices of a link failure"},
};
/* clang-format on */

const struct wt_variant wt_tcp_elfn_variant = {
    .name = "tcp-elfn",
    .type_name = "TcpElfn",
    .citation = "Holland and Vaidya, ACM MobiCom, 1999",
    .recovery = WT_RECOVERY_NEWRENO,
    .state_size = sizeof(struct tcp_elfn),
    .parameters = parameters,
    .parameter_count = WT_COUNT(parameters),
    .observables = observables,
    .observable_count = WT_COUNT(observables),
    .on_send = on_send,
    .on_ack = on_ack,
    .on_link_failure = on_link_failure,
};
