/*
 * The TCP receiver that every variant runs on: what it takes, when it acknowledges, and what an
 * ACK says. It sees no payload, and counts bytes by their offset in the peer's stream.
 */
#ifndef WT_TCP_RECEIVER_H
#define WT_TCP_RECEIVER_H

#include "wt-events.h"

#ifdef __cplusplus
extern "C"
{
#endif

#define WT_NO_FIN UINT64_MAX

    /** The host may change `capacity` and `ack_every` at any time. */
    struct wt_tcp_receiver_config
    {
        uint32_t mss;
        uint32_t capacity;  /**< Bytes that may be held, from the first unread one on. */
        uint32_t ack_every; /**< So many segments in order get an ACK without delay. */
        bool sack;          /**< Both ends agreed on it. */
        bool dsack;         /**< With `sack`, duplicate data is reported (RFC 2883). */
    };

    struct wt_tcp_receiver
    {
        struct wt_tcp_receiver_config config;

        /* The host may read these. */
        uint64_t next;   /**< RCV.NXT; a FIN counts as one. */
        uint64_t read;   /**< Bytes that the application has taken. */
        uint64_t fin_at; /**< Or WT_NO_FIN. */
        uint32_t echo;   /**< TS.Recent. The host sets it from the handshake. */

        /* The receiver's own. */
        struct wt_range*
            held; /* what lies past a hole, in order, from `first_held` to `end_held` */
        size_t first_held;
        size_t end_held;
        size_t held_capacity;
        struct wt_range recent[WT_MAX_SACK_BLOCKS]; /* the latest first */
        uint32_t recent_count;
        struct wt_range duplicate; /* yet to be reported, or empty */
        uint32_t unacknowledged;   /* segments */
        uint64_t acknowledged;     /* Last.ACK.sent */
        uint32_t window;           /* as last announced */
        wt_instant peer_clock;
        uint32_t peer_timestamp;

        bool echoes_mark; /**< The host reads it: ACKs carry ECN's ECE flag. */
    };

    /** What the receiver made of a segment. */
    struct wt_receipt
    {
        struct wt_range
            in_window;  /**< Of its data; empty if none was. The host holds these bytes. */
        bool duplicate; /**< All of them had arrived before. */
        bool advanced;  /**< `next` has moved. */
        bool finished;  /**< It completed the stream, up to the FIN. */
        bool ack_now;   /**< Otherwise the ACK may wait for the host's timer. */
    };

    void wt_tcp_receiver_init(struct wt_tcp_receiver* receiver,
                              const struct wt_tcp_receiver_config* config);
    void wt_tcp_receiver_release(struct wt_tcp_receiver* receiver);

    /** A segment with data, a FIN or both. */
    struct wt_receipt wt_tcp_receiver_on_segment(struct wt_tcp_receiver* receiver,
                                                 struct wt_range bytes,
                                                 bool fin);

    /** The timestamp of a packet that starts at `offset`. Returns the peer's clock, for wt_ack. */
    wt_instant wt_tcp_receiver_on_timestamp(struct wt_tcp_receiver* receiver,
                                            uint32_t timestamp,
                                            uint64_t offset);

    /** With ECN, for each segment of data: its CE mark and CWR flag (RFC 3168, 6.1.3). */
    static inline void wt_tcp_receiver_on_ecn(struct wt_tcp_receiver* receiver,
                                              bool marked,
                                              bool window_reduced)
    {
        receiver->echoes_mark = marked || (receiver->echoes_mark && !window_reduced);
    }

    /** The application has read. Returns whether the window that this opens is worth a packet. */
    bool wt_tcp_receiver_on_read(struct wt_tcp_receiver* receiver, uint64_t bytes);

    /** A packet leaves that acknowledges `next`. Returns its window, in bytes. */
    uint32_t wt_tcp_receiver_acknowledge(struct wt_tcp_receiver* receiver);

    /** The blocks for a packet whose other options take `option_bytes`. Returns how many there are.
     */
    uint32_t wt_tcp_receiver_take_blocks(struct wt_tcp_receiver* receiver,
                                         uint32_t option_bytes,
                                         struct wt_range blocks[WT_MAX_SACK_BLOCKS]);

    /** Everything has arrived, the FIN too. */
    static inline bool wt_tcp_receiver_finished(const struct wt_tcp_receiver* receiver)
    {
        return receiver->next > receiver->fin_at;
    }

#ifdef __cplusplus
}
#endif

#endif
