/* What ATP does at every hop, the source's included. It keeps nothing for a flow. */
#ifndef WT_ATP_ROUTER_H
#define WT_ATP_ROUTER_H

#include "wt-atp-wire.h"

#ifdef __cplusplus
extern "C"
{
#endif

    struct wt_atp_router_config
    {
        double alpha;
        double eta;
        wt_duration epsilon; /**< With Qt + Tt up to this, a probe finds the channel idle. */
        wt_duration lapse;   /**< After so long without a packet, the averages begin anew. */
        /** For a radio: how many hops of a path take turns on one channel. 0 for a wire. */
        uint32_t sharing_hops;
        /** For a radio whose `unhindered` may be too short: the share to add on a probe. */
        double probe_margin;
    };

    struct wt_atp_router
    {
        struct wt_atp_router_config config;
        double qt_s;
        double tt_s;

        /* The router's own. */
        wt_instant active_at; /* or WT_UNKNOWN */
        bool measured;        /* `tt_s` is no longer a guess */
    };

    /** A packet of any protocol, as it leaves the queue. */
    struct wt_atp_departure
    {
        wt_instant now;
        wt_duration waited;
        wt_duration unhindered; /**< What sending it takes on an idle channel. */
    };

    void wt_atp_router_init(struct wt_atp_router* router,
                            const struct wt_atp_router_config* config);
    /** Takes the queueing delay, and stamps `header`: NULL for another protocol's packet. */
    void wt_atp_router_on_departure(struct wt_atp_router* router,
                                    const struct wt_atp_departure* departure,
                                    struct wt_atp_header* header);
    /** That packet has crossed the hop, or was given up, `took` after it left the queue. */
    void wt_atp_router_on_sent(struct wt_atp_router* router, wt_instant now, wt_duration took);

#ifdef __cplusplus
}
#endif
#endif
