/* The lean engine's point-to-point links, and paths over them. */
#ifndef WT_LEAN_LINK_H
#define WT_LEAN_LINK_H

#include "wt-lean.h"
#include "wt-link-errors.h"
#include "wt-rate-trace.h"
#include "wt-red.h"

#ifdef __cplusplus
extern "C"
{
#endif

    /** One direction of a link. The host may change all but `red` at any time. */
    struct wt_lean_wire_config
    {
        uint64_t bits_a_second;
        wt_duration delay;
        uint32_t queue_packets;
        uint32_t retries; /**< Of a frame that fails. Each waits for `delay`, then goes first. */
        const struct wt_link_errors* errors; /**< Or NULL. */
        struct wt_lean_draw jitter;    /**< Unless its `next` is NULL: more delay, in order. */
        struct wt_red* red;            /**< Or NULL for drop-tail. */
        struct wt_rate_replay* replay; /**< Unless NULL, it replaces `bits_a_second`. */
    };

    struct wt_lean_wire;
    struct wt_lean_path;

    struct wt_lean_wire* wt_lean_add_wire(struct wt_lean* engine,
                                          const struct wt_lean_wire_config* config);
    struct wt_lean_wire_config* wt_lean_configure_wire(struct wt_lean_wire* wire);

    /**
     * `there` and `back` each hold `hops` wires in the order of crossing. Sources that start at one
     * instant do so in the order of their paths' `sender`, as ns-3's do in that of their nodes.
     */
    struct wt_lean_path* wt_lean_add_path(struct wt_lean* engine,
                                          struct wt_lean_wire* const* there,
                                          struct wt_lean_wire* const* back,
                                          size_t hops,
                                          size_t sender);

#ifdef __cplusplus
}
#endif

#endif
