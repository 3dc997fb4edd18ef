/*
 * 802.11's DCF with the DSSS PHY and the long preamble, on the reception rule of wt-reception.h.
 *
 *     DIFS, back-off, RTS, SIFS, CTS, SIFS, data, SIFS, ACK
 *
 * As in ns-2, every frame waits for a back-off, even on an idle medium; a CTS, and the data after
 * it, go only if the medium is idle; and a NAV is never taken back. There is no fragmentation.
 */
#include "wt-dcf-private.h"
#include "wt-store-private.h"

#include <stdlib.h>

#define MICROSECOND INT64_C(1000)

/* 802.11's values for DSSS. */
#define SLOT (20 * MICROSECOND)
#define SIFS (10 * MICROSECOND)
#define DIFS (SIFS + 2 * SLOT)
#define PREAMBLE (192 * MICROSECOND)
#define BASIC_BYTE (8 * MICROSECOND) /* at 1 Mb/s */
#define RTS_TIME (PREAMBLE + 20 * BASIC_BYTE)
#define ANSWER_TIME (PREAMBLE + 14 * BASIC_BYTE) /* a CTS or an ACK */
#define EIFS (SIFS + ANSWER_TIME + DIFS)
/* Light crosses 300 m in it. Stations that begin in one slot do not hear each other first. */
#define PROPAGATION MICROSECOND
/* Twice ns-2's DSSS_MaxPropagationDelay: how late an answer may be. */
#define GRACE (4 * MICROSECOND)

enum
{
    CW_MIN = 31,
    CW_MAX = 1023,
    SHORT_RETRY_LIMIT = 7,
    LONG_RETRY_LIMIT = 4,
    FRAMING_BYTES = 36, /* the MAC's header, LLC and the checksum */
    CAPTURE_RATIO = 10  /* ns-2's CPThresh */
};

/* What every frame nearby touches, kept together for the processor's cache. */
struct wt_dcf_medium
{
    struct wt_receiver receiver;
    wt_instant counting_from; /* the back-off's slots run from here */
    struct wt_timer access;   /* `at` is the back-off's end, also while the timer is not set */
};

struct frame
{
    enum wt_frame_kind kind;
    wt_station to;
    wt_duration nav; /* the Duration field */
};

enum phase
{
    CONTENDING, /* or without a packet */
    AWAITING_CTS,
    CLEARED,
    AWAITING_ACK,
    BROADCASTING
};

struct wt_dcf_station
{
    struct wt_dcf* dcf;
    struct wt_dcf_medium* medium;
    wt_station id;

    struct wt_packet* packet;
    enum phase phase;
    wt_duration data_time;
    bool uses_rts;
    bool taken; /* its receiver has the packet, and so would know a repeat by its number */
    int cw;
    int short_retries;
    int long_retries;
    struct wt_timer exchange; /* for the next step of `phase` */

    struct frame answer;
    struct wt_timer answering;
    wt_instant expecting_until; /* the data that its CTS has asked for */

    struct frame frame; /* on the air */
    uint64_t frame_id;
    wt_duration frame_time;
    struct wt_timer on_air;
    wt_station* decoders;
    uint32_t decoder_count;
    uint32_t decoder_capacity;
};

static inline wt_instant
busy_until(const struct wt_dcf_medium* medium)
{
    return wt_receiver_busy_until(&medium->receiver);
}

/* Call when the medium may have become busy for longer. A back-off keeps its unspent slots. */
static inline void
freeze(struct wt_dcf_medium* medium, wt_instant now)
{
    if (medium->access.at <= now) /* none is running, or it is too late to stop */
    {
        return;
    }
    const wt_instant resume = busy_until(medium) + DIFS;
    if (resume > medium->counting_from)
    {
        const wt_duration spent =
            now > medium->counting_from ? (now - medium->counting_from) / SLOT * SLOT : 0;
        medium->access.at += resume - medium->counting_from - spent;
        medium->counting_from = resume;
    }
}

static void
draw_backoff(struct wt_dcf_station* station)
{
    const struct wt_dcf* dcf = station->dcf;
    struct wt_dcf_medium* medium = station->medium;
    const double uniform = dcf->host->uniform(dcf->host->context, WT_CHANCE_BACKOFF);
    medium->counting_from = wt_later(dcf->agenda->now, busy_until(medium)) + DIFS;
    medium->access.at = medium->counting_from + (int)(uniform * (station->cw + 1)) * SLOT;
}

static void
contend(struct wt_dcf_station* station)
{
    struct wt_timer* access = &station->medium->access;
    if (access->at <= station->dcf->agenda->now) /* or the last packet's back-off serves */
    {
        draw_backoff(station);
    }
    station->phase = CONTENDING;
    wt_agenda_set(station->dcf->agenda, access, access->at);
}

static void
contend_again(struct wt_dcf_station* station)
{
    station->cw = station->cw < CW_MAX ? 2 * station->cw + 1 : CW_MAX;
    contend(station);
}

static void
finish(struct wt_dcf_station* station, bool succeeded)
{
    struct wt_packet* packet = station->packet;
    station->packet = NULL;
    station->phase = CONTENDING;
    station->cw = CW_MIN;
    if (succeeded)
    {
        draw_backoff(station);
    }
    station->dcf->user.on_done(station->dcf->user.context, packet, succeeded);
}

static void reach_listeners(void* owner);

static void
transmit(struct wt_dcf_station* station, struct frame frame)
{
    struct wt_dcf* dcf = station->dcf;
    const wt_instant now = dcf->agenda->now;
    struct wt_frame_report report = {.from = station->id, .to = frame.to, .kind = frame.kind};
    report.duration = frame.kind == WT_FRAME_RTS ? RTS_TIME : ANSWER_TIME;
    if (frame.kind == WT_FRAME_DATA)
    {
        report.packet = station->packet->kind;
        report.bytes = station->packet->bytes + station->packet->routing_bytes;
        report.duration = station->data_time;
    }
    station->frame = frame;
    station->frame_id = ++dcf->frames;
    station->frame_time = report.duration;
    wt_receiver_send(&station->medium->receiver, &dcf->rule, now, now + report.duration);
    freeze(station->medium, now);
    station->on_air.fire = reach_listeners;
    wt_agenda_set(dcf->agenda, &station->on_air, now + PROPAGATION);
    dcf->host->on_frame(dcf->host->context, &report);
}

static void
transmit_and_await(struct wt_dcf_station* station, struct frame frame, enum phase phase)
{
    struct wt_agenda* agenda = station->dcf->agenda;
    transmit(station, frame);
    station->phase = phase;
    wt_agenda_set(
        agenda, &station->exchange, agenda->now + station->frame_time + SIFS + ANSWER_TIME + GRACE);
}

static void
transmit_data(struct wt_dcf_station* station)
{
    transmit_and_await(station,
                       (struct frame){WT_FRAME_DATA, station->packet->next, SIFS + ANSWER_TIME},
                       AWAITING_ACK);
}

static void
on_access(void* owner)
{
    struct wt_dcf_station* station = owner;
    const wt_station to = station->packet->next;
    if (to == WT_EVERYONE)
    {
        station->phase = BROADCASTING;
        transmit(station, (struct frame){WT_FRAME_DATA, to, 0});
    }
    else if (station->uses_rts)
    {
        const wt_duration rest = 3 * SIFS + 2 * ANSWER_TIME + station->data_time;
        transmit_and_await(station, (struct frame){WT_FRAME_RTS, to, rest}, AWAITING_CTS);
    }
    else
    {
        transmit_data(station);
    }
}

static bool
is_idle(const struct wt_dcf_station* station)
{
    return busy_until(station->medium) <= station->dcf->agenda->now;
}

static void
on_exchange_timer(void* owner)
{
    struct wt_dcf_station* station = owner;
    if (station->phase == CLEARED)
    {
        is_idle(station) ? transmit_data(station) : contend_again(station);
        return;
    }
    const bool is_long = station->phase == AWAITING_ACK && station->uses_rts;
    const bool spent = is_long ? ++station->long_retries >= LONG_RETRY_LIMIT
                               : ++station->short_retries >= SHORT_RETRY_LIMIT;
    spent ? finish(station, false) : contend_again(station);
}

static void
on_answer_due(void* owner)
{
    struct wt_dcf_station* station = owner;
    if (station->answer.kind == WT_FRAME_CTS)
    {
        if (!is_idle(station))
        {
            return;
        }
        /* It sends nothing of its own until the data has had time to come. */
        station->expecting_until = station->dcf->agenda->now + station->answer.nav - SIFS + GRACE;
        wt_receiver_defer(&station->medium->receiver, station->expecting_until);
    }
    transmit(station, station->answer);
}

static void
answer(struct wt_dcf_station* station, struct frame frame)
{
    station->answer = frame;
    wt_agenda_set(station->dcf->agenda, &station->answering, station->dcf->agenda->now + SIFS);
}

/* A frame that is meant for this station alone. */
static void
receive(struct wt_dcf_station* station, struct wt_dcf_station* sender)
{
    struct wt_dcf* dcf = station->dcf;
    const wt_instant now = dcf->agenda->now;
    switch (sender->frame.kind)
    {
    case WT_FRAME_RTS:
        if (station->phase == CONTENDING)
        {
            const wt_duration rest = sender->frame.nav - SIFS - ANSWER_TIME;
            answer(station, (struct frame){WT_FRAME_CTS, sender->id, rest});
        }
        break;
    case WT_FRAME_CTS:
        if (station->phase == AWAITING_CTS)
        {
            station->short_retries = 0;
            station->phase = CLEARED;
            wt_agenda_set(dcf->agenda, &station->exchange, now + SIFS);
        }
        break;
    case WT_FRAME_DATA:
        if (!sender->uses_rts || now <= station->expecting_until)
        {
            answer(station, (struct frame){WT_FRAME_ACK, sender->id, 0});
            if (!sender->taken)
            {
                sender->taken = true;
                dcf->user.on_receive(dcf->user.context, station->id, sender->packet);
            }
        }
        break;
    case WT_FRAME_ACK:
        if (station->phase == AWAITING_ACK)
        {
            wt_agenda_cancel(dcf->agenda, &station->exchange);
            finish(station, true);
        }
        break;
    }
}

static void
leave_listeners(void* owner)
{
    struct wt_dcf_station* sender = owner;
    struct wt_dcf* dcf = sender->dcf;
    const wt_instant now = dcf->agenda->now;
    const struct frame frame = sender->frame;
    const bool overheard = frame.kind == WT_FRAME_DATA && dcf->user.on_overhear;
    for (uint32_t i = 0; i < sender->decoder_count; i++)
    {
        const wt_station id = sender->decoders[i];
        struct wt_dcf_medium* medium = &dcf->media[id];
        if (!wt_receiver_decoded(&medium->receiver, sender->frame_id))
        {
            continue;
        }
        if (frame.to == id)
        {
            receive(&dcf->stations[id], sender);
        }
        else if (frame.to == WT_EVERYONE)
        {
            dcf->user.on_receive(dcf->user.context, id, sender->packet);
        }
        else
        {
            wt_receiver_defer(&medium->receiver, now + frame.nav); /* the NAV */
            freeze(medium, now);
            if (overheard)
            {
                dcf->user.on_overhear(dcf->user.context, id, sender->packet);
            }
        }
    }
    if (frame.to == WT_EVERYONE)
    {
        finish(sender, true);
    }
}

static void
reach_listeners(void* owner)
{
    struct wt_dcf_station* sender = owner;
    struct wt_dcf* dcf = sender->dcf;
    const wt_instant now = dcf->agenda->now;
    uint32_t count = 0;
    const struct wt_listener* listeners = wt_air_listeners(&dcf->air, now, sender->id, &count);
    sender->decoders =
        wt_reserve(sender->decoders, &sender->decoder_capacity, count, sizeof *sender->decoders);
    struct wt_signal signal = {sender->frame_id, now, now + sender->frame_time, 0};
    uint32_t decoders = 0;
    for (uint32_t i = 0; i < count; i++)
    {
        struct wt_dcf_medium* medium = &dcf->media[listeners[i].station];
        signal.gain = listeners[i].gain;
        sender->decoders[decoders] = listeners[i].station;
        decoders += wt_receiver_sense(&medium->receiver, &dcf->rule, &signal);
        freeze(medium, now);
    }
    sender->decoder_count = decoders;
    sender->on_air.fire = leave_listeners;
    wt_agenda_set(dcf->agenda, &sender->on_air, signal.end);
}

void
wt_dcf_send(struct wt_dcf* dcf, wt_station id, struct wt_packet* packet)
{
    struct wt_dcf_station* station = &dcf->stations[id];
    const uint32_t bytes = packet->bytes + packet->routing_bytes + FRAMING_BYTES;
    const double at_rate = 8.0 * bytes * (double)WT_SECOND / dcf->config->rate_bps;
    station->packet = packet;
    station->data_time =
        PREAMBLE + (packet->next == WT_EVERYONE ? bytes * BASIC_BYTE : (wt_duration)at_rate);
    station->uses_rts = bytes > dcf->config->rts_threshold_bytes;
    station->taken = false;
    station->short_retries = station->long_retries = 0;
    contend(station);
}

void
wt_dcf_init(struct wt_dcf* dcf)
{
    const struct wt_adhoc_config* config = dcf->config;
    dcf->rule = (struct wt_reception_rule){
        wt_path_gain(config->range_m * config->range_m), CAPTURE_RATIO, EIFS};
    wt_air_init(&dcf->air, config->stations, config->sensing_range_m);
    dcf->media = wt_allocate(config->stations, sizeof *dcf->media);
    dcf->stations = wt_allocate(config->stations, sizeof *dcf->stations);
    for (wt_station id = 0; id < config->stations; id++)
    {
        struct wt_dcf_station* station = &dcf->stations[id];
        *station =
            (struct wt_dcf_station){.dcf = dcf,
                                    .medium = &dcf->media[id],
                                    .id = id,
                                    .cw = CW_MIN,
                                    .exchange = {.fire = on_exchange_timer, .owner = station},
                                    .answering = {.fire = on_answer_due, .owner = station},
                                    .on_air = {.owner = station}};
        station->medium->access = (struct wt_timer){.fire = on_access, .owner = station};
    }
}

void
wt_dcf_free(struct wt_dcf* dcf)
{
    for (wt_station id = 0; id < dcf->config->stations; id++)
    {
        free(dcf->stations[id].decoders);
    }
    free(dcf->stations);
    free(dcf->media);
    wt_air_free(&dcf->air);
}
