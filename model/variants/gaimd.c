/*
 * GAIMD: Reno that adds alpha segments a round trip and keeps the share beta on a loss.
 *
 * As in ns-2, it halves as Reno does on the first loss, in slow start and on a timeout. The window
 * keeps its fractions: rounding a small one down would take far more than the share 1 - beta.
 */
#include "wt-reno.h"

struct gaimd
{
    double alpha;
    double beta;
};

static void
on_ack(struct wt_sender* sender, const struct wt_ack_event* event)
{
    const struct gaimd* gaimd = sender->state;
    wt_reno_increase(sender, event, gaimd->alpha);
}

static void
on_loss(struct wt_sender* sender, const struct wt_loss_event* event)
{
    const struct gaimd* gaimd = sender->state;
    const bool halves = event->signal == WT_LOSS_TIMEOUT || sender->window_cuts == 0 ||
                        sender->cwnd < sender->ssthresh;
    wt_reno_decrease(sender, event, (halves ? 0.5 : gaimd->beta) * wt_reno_used_window(sender));
}

/* clang-format off */
static const struct wt_parameter parameters[] = {
    {"Alpha", offsetof(struct gaimd, alpha), WT_REAL, 0.31, 0, 1000, "segments",
     "Added to the window each round trip"},
    {"Beta", offsetof(struct gaimd, beta), WT_REAL, 0.875, 0, 1, "",
     "Share of the window that a loss leaves"},
};
/* clang-format on */

const struct wt_variant wt_gaimd_variant = {
    .name = "gaimd",
    .type_name = "Gaimd",
    .citation = "Yang and Lam, IEEE ICNP, 2000",
    .recovery = WT_RECOVERY_RENO,
    .state_size = sizeof(struct gaimd),
    .parameters = parameters,
    .parameter_count = WT_COUNT(parameters),
    .on_ack = on_ack,
    .on_loss = on_loss,
    .on_mark = on_loss,
    .congestion_ops_name = "ns3::TcpGaimd",
};
