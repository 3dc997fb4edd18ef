/* The distributed coordination function of IEEE 802.11, for all stations of one channel. */
#ifndef WT_DCF_PRIVATE_H
#define WT_DCF_PRIVATE_H

#include "wt-air-private.h"
#include "wt-packet-private.h"
#include "wt-reception.h"

/** What the MAC tells the layer above. Each callback gets `context`. */
struct wt_dcf_user
{
    void* context;
    /** A data frame for this station or for everyone. Repeats are left out. */
    void (*on_receive)(void* context, wt_station station, const struct wt_packet* packet);
    /** A data frame for another station. May be NULL. */
    void (*on_overhear)(void* context, wt_station station, const struct wt_packet* packet);
    /** The MAC hands back its packet, and can take the next. A broadcast always succeeds. */
    void (*on_done)(void* context, struct wt_packet* packet, bool succeeded);
};

struct wt_dcf_medium;
struct wt_dcf_station;

struct wt_dcf
{
    const struct wt_adhoc_config* config;
    const struct wt_adhoc_host* host;
    struct wt_dcf_user user;
    struct wt_agenda* agenda;
    struct wt_air air;
    struct wt_reception_rule rule;
    struct wt_dcf_medium* media;
    struct wt_dcf_station* stations;
    uint64_t frames;
};

/** Fill in the members up to `agenda` first. */
void wt_dcf_init(struct wt_dcf* dcf);
void wt_dcf_free(struct wt_dcf* dcf);
/** Gives a station that has none a packet for `packet->next`. */
void wt_dcf_send(struct wt_dcf* dcf, wt_station station, struct wt_packet* packet);

#endif
