/*
 * Lines are those of the paper's Fig. 6, whose lines 2 to 7 are Fig. 7's 1 to 6. As printed, the
 * averages move only above epsilon, and so would never leave 0. Here every packet moves them.
 * Fig. 7 does not say what an idle hop stamps on data. A radio stamps what Fig. 6 does on a probe.
 */
#include "wt-atp-router.h"

#include <math.h>

void
wt_atp_router_init(struct wt_atp_router* router, const struct wt_atp_router_config* config)
{
    *router = (struct wt_atp_router){.config = *config, .active_at = WT_UNKNOWN};
}

static double
average(const struct wt_atp_router* router, double old_s, wt_duration sample)
{
    return router->config.alpha * old_s + (1 - router->config.alpha) * wt_seconds(sample);
}

/* Line 9: what an idle hop would take under load. This packet's own Tt is not known yet. */
static double
project_s(const struct wt_atp_router* router,
          const struct wt_atp_departure* departure,
          const struct wt_atp_header* header)
{
    if (router->config.sharing_hops > 0)
    {
        const double margin = header->probe ? router->config.probe_margin : 0;
        const double i = fmin(header->radio_hops, router->config.sharing_hops) * (1 + margin);
        /* Tt may have been measured on the routing's short packets. */
        return i * (router->qt_s + fmax(router->tt_s, wt_seconds(departure->unhindered)));
    }
    return header->probe
               ? router->config.eta * wt_seconds(departure->waited + departure->unhindered)
               : router->qt_s + router->tt_s;
}

void
wt_atp_router_on_departure(struct wt_atp_router* router,
                           const struct wt_atp_departure* departure,
                           struct wt_atp_header* header)
{
    const wt_instant arrived_at = departure->now - departure->waited;
    const bool lapsed =
        router->active_at == WT_UNKNOWN || arrived_at - router->active_at > router->config.lapse;
    const bool idle =
        lapsed || router->qt_s + router->tt_s <= wt_seconds(router->config.epsilon); /* line 3 */
    router->active_at = departure->now;
    router->measured = router->measured && !lapsed;
    router->qt_s = lapsed ? wt_seconds(departure->waited)
                          : average(router, router->qt_s, departure->waited); /* line 4 */
    router->tt_s = router->measured ? router->tt_s : wt_seconds(departure->unhindered);
    if (!header || !wt_atp_is_forward(header))
    {
        return;
    }
    if (router->config.sharing_hops > 0 && header->radio_hops < UINT8_MAX)
    {
        header->radio_hops++;
    }
    const uint32_t delay = wt_atp_delay_ticks(idle ? project_s(router, departure, header)
                                                   : router->qt_s + router->tt_s);
    if (delay > header->delay) /* lines 6 and 10 */
    {
        header->delay = delay;
    }
}

void
wt_atp_router_on_sent(struct wt_atp_router* router, wt_instant now, wt_duration took)
{
    router->tt_s =
        router->measured ? average(router, router->tt_s, took) : wt_seconds(took); /* line 5 */
    router->measured = true;
    router->active_at = now;
}
