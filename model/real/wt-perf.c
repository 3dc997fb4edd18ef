/* wt-perf's main loops, which join the sockets, the clock and the signals to the state machines. */
#include "wt-perf-files.h"
#include "wt-perf-report.h"
#include "wt-perf-socket.h"
#include "wt-qlog.h"

#include <errno.h>
#include <poll.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/prctl.h>
#include <sys/random.h>
#include <sys/signalfd.h>
#include <unistd.h>

enum
{
    UDP_BYTES = 8,
    IPV4_BYTES = 20,
    IPV6_BYTES = 40
};

static struct wt_perf_options options;
static struct wt_qlog* qlog;
static wt_instant began_at;
/* The signals, and then each socket. */
static struct pollfd watched[1 + WT_REAL_MAX_FLOWS];

static void
draw_secret(void* bytes, size_t size)
{
    if (getrandom(bytes, size, 0) != (ssize_t)size)
    {
        wt_perf_fail(WT_PERF_FAILED, "there are no random numbers: %s.", strerror(errno));
    }
}

static struct addrinfo*
resolve(const char* host)
{
    char port[8];
    (void)snprintf(port, sizeof port, "%d", (int)options.port);
    struct addrinfo* found = NULL;
    const int fault =
        getaddrinfo(host, port, &(struct addrinfo){.ai_socktype = SOCK_DGRAM}, &found);
    if (fault)
    {
        wt_perf_fail(WT_PERF_BAD_INPUT, "%s is no known host: %s.", host, gai_strerror(fault));
    }
    return found;
}

static void
watch_signals(void)
{
    sigset_t signals;
    sigemptyset(&signals);
    sigaddset(&signals, SIGINT);
    sigaddset(&signals, SIGTERM);
    sigprocmask(SIG_BLOCK, &signals, NULL);
    watched[0] = (struct pollfd){signalfd(-1, &signals, SFD_CLOEXEC), POLLIN, 0};
}

/* For a datagram, or until that time. Returns whether the user wants to stop. */
static bool
wait_until(wt_instant until, size_t sockets)
{
    const wt_duration wait = wt_later(until - wt_perf_now(), 0);
    struct signalfd_siginfo signal;
    return ppoll(
               watched, 1 + sockets, &(struct timespec){wait / WT_SECOND, wait % WT_SECOND}, NULL) >
               0 &&
           watched[0].revents && read(watched[0].fd, &signal, sizeof signal) > 0;
}

static wt_instant
read_qlog_clock(void)
{
    return wt_perf_now() - began_at;
}

static void
begin(void)
{
    began_at = wt_perf_now();
    qlog = options.qlog ? wt_qlog_open(options.qlog, read_qlog_clock) : NULL;
    if (options.qlog && !qlog)
    {
        wt_perf_fail(WT_PERF_FAILED, "%s cannot be written: %s.", options.qlog, strerror(errno));
    }
}

static void
log_sender(struct wt_real_flow* flow, size_t index)
{
    struct wt_sender* sender = flow->connection.sender;
    if (qlog && flow->sends && sender && !sender->board.watcher)
    {
        char group[24];
        (void)snprintf(group, sizeof group, "%zu", index);
        wt_qlog_watch(qlog, sender, group);
    }
}

static bool
close_qlog(void)
{
    const bool whole = !qlog || wt_qlog_close(qlog);
    if (!whole)
    {
        wt_perf_warn(&options, "the log %s is cut short, because a write failed", options.qlog);
    }
    return whole;
}

/* The server */

static void
on_flow(void* context, struct wt_real_flow* flow)
{
    size_t* senders = context;
    if (!flow->ending)
    {
        log_sender(flow, *senders);
        *senders += flow->sends;
        return;
    }
    const double* end = wt_real_row(&flow->record, WT_REAL_AT_END);
    fprintf(stderr,
            "%s %s %s: %.0f bytes in %.2f s; %s\n",
            flow->variant->name,
            flow->sends ? "to" : "from",
            wt_perf_name_peer(&flow->peer),
            end[WT_REAL_DELIVERED],
            end[WT_REAL_TIME_S],
            wt_real_explain(flow->ending));
}

static void
take_at_server(void* server, const struct wt_real_arrival* arrival)
{
    wt_real_server_receive(server, arrival);
}

static int
serve(void)
{
    static struct wt_perf_socket own;
    static struct wt_real_server server;
    static size_t senders;
    struct addrinfo* address = resolve(options.bind);
    if (!wt_perf_socket_open(&own, address, true))
    {
        wt_perf_fail(WT_PERF_FAILED,
                     "cannot listen on %s port %d: %s.",
                     options.bind,
                     (int)options.port,
                     strerror(errno));
    }
    freeaddrinfo(address);
    server.output = wt_perf_socket_output(&own);
    server.variants = options.variants;
    server.max_flows = (size_t)options.max_flows;
    server.max_duration = options.max_duration;
    server.on_flow = on_flow;
    server.context = &senders;
    draw_secret(server.key, sizeof server.key);
    watch_signals();
    watched[1] = (struct pollfd){own.handle, POLLIN, 0};
    begin();
    fprintf(stderr, "Listening on %s\n", wt_perf_name_socket(&own));
    for (wt_instant next = WT_NEVER; !wait_until(next, 1);)
    {
        wt_perf_socket_receive(&own, take_at_server, &server);
        next = wt_real_server_run(&server, wt_perf_now());
        wt_perf_socket_flush(&own);
    }
    wt_real_server_shut_down(&server, wt_perf_now());
    wt_perf_socket_flush(&own);
    return close_qlog() ? 0 : WT_PERF_FAILED;
}

/* The client. Each flow has a socket, so that the network sees it as a flow. */

static struct wt_real_client* clients;
static struct wt_perf_socket* sockets;
static int interruptions;

static void
take_at_client(void* client, const struct wt_real_arrival* arrival)
{
    wt_real_client_receive(client, arrival);
}

static size_t
count_before(enum wt_real_stage stage)
{
    size_t count = 0;
    for (size_t i = 0; i < options.flow_count; i++)
    {
        count += clients[i].stage < stage;
    }
    return count;
}

/* That of the first flow that has failed. */
static enum wt_real_ending
find_failure(void)
{
    for (size_t i = 0; i < options.flow_count; i++)
    {
        if (clients[i].flow.ending > WT_REAL_DONE)
        {
            return clients[i].flow.ending;
        }
    }
    return WT_REAL_NOT_ENDED;
}

/* Waits for something to happen, and answers it. Returns when it is next needed. */
static wt_instant
take_turn(wt_instant until)
{
    interruptions += wait_until(until, options.flow_count);
    const bool stops = interruptions > 0 || find_failure();
    wt_instant next = WT_NEVER;
    for (size_t i = 0; i < options.flow_count; i++)
    {
        struct wt_real_client* client = &clients[i];
        if (watched[1 + i].revents)
        {
            wt_perf_socket_receive(&sockets[i], take_at_client, client);
        }
        log_sender(&client->flow, i);
        const wt_instant now = wt_perf_now();
        /* Other errors may pass once the path is known to work, as in a handover. */
        if (client->stage == WT_REAL_GREETING ? sockets[i].error : sockets[i].error == ECONNREFUSED)
        {
            wt_real_client_end(
                client, client->stage == WT_REAL_GREETING ? WT_REAL_ABSENT : WT_REAL_SILENT, now);
        }
        if (stops)
        {
            interruptions > 1 ? wt_real_client_end(client, WT_REAL_DONE, now)
                              : wt_real_client_stop(client, now);
        }
        next = wt_earlier(next, wt_real_client_run(client, now));
        wt_perf_socket_flush(&sockets[i]);
    }
    return !stops && find_failure() ? 0 : next;
}

/* Returns whether a server answers there. If not, errno may say why. */
static bool
greet(const struct addrinfo* address)
{
    size_t opened = 0;
    for (; opened < options.flow_count && wt_perf_socket_open(&sockets[opened], address, false);
         opened++)
    {
        struct wt_real_flow* flow = &clients[opened].flow;
        flow->output = wt_perf_socket_output(&sockets[opened]);
        flow->variant = options.flows[opened].variant;
        flow->request = options.flows[opened].request;
        draw_secret(&flow->token, sizeof flow->token);
        watched[1 + opened] = (struct pollfd){sockets[opened].handle, POLLIN, 0};
        wt_real_client_greet(&clients[opened], wt_perf_now());
    }
    const bool all = opened == options.flow_count;
    for (wt_instant next = 0; all && count_before(WT_REAL_READY) > 0;)
    {
        next = take_turn(next);
    }
    if (all && find_failure() != WT_REAL_ABSENT)
    {
        return true;
    }
    const int cause = all ? sockets[0].error : errno;
    while (opened > 0)
    {
        close(sockets[--opened].handle);
    }
    errno = cause;
    return false;
}

static void
show_progress(int second)
{
    static double before;
    double bytes = 0;
    for (size_t i = 0; i < options.flow_count; i++)
    {
        bytes += clients[i].flow.counts[WT_REAL_DELIVERED];
    }
    fprintf(stderr, "%4d s %10.2f Mb/s %10.1f MB", second, (bytes - before) * 8e-6, bytes * 1e-6);
    const struct wt_sender* sender = clients->flow.connection.sender;
    if (options.flow_count == 1 && clients->flow.sends && sender)
    {
        fprintf(stderr,
                "   window %.0f, RTT %.1f ms",
                sender->cwnd,
                1e3 * wt_seconds(sender->rtt.recent));
    }
    fputs("\n", stderr);
    before = bytes;
}

static void
transfer(void)
{
    begin();
    for (size_t i = 0; i < options.flow_count; i++)
    {
        wt_real_client_start(&clients[i], began_at);
    }
    int second = 1;
    for (wt_instant next = 0; count_before(WT_REAL_OVER) > 0;)
    {
        const bool moving = count_before(WT_REAL_FETCHING) > 0;
        const wt_instant shows_at = moving ? began_at + second * WT_SECOND : WT_NEVER;
        next = take_turn(wt_earlier(next, shows_at));
        if (wt_perf_now() >= shows_at)
        {
            show_progress(second++);
        }
    }
}

static int
measure(void)
{
    wt_perf_check_files(&options);
    clients = calloc(options.flow_count, sizeof *clients);
    sockets = calloc(options.flow_count, sizeof *sockets);
    if (!clients || !sockets)
    {
        wt_perf_fail(WT_PERF_FAILED, "%s.", wt_real_explain(WT_REAL_NO_MEMORY));
    }
    struct addrinfo* addresses = resolve(options.host);
    const struct addrinfo* address = addresses;
    watch_signals();
    while (address && !greet(address))
    {
        address = address->ai_next;
    }
    if (!address)
    {
        wt_perf_fail(WT_PERF_FAILED,
                     "%s port %d: %s: %s.",
                     options.host,
                     (int)options.port,
                     strerror(errno ? errno : ETIMEDOUT),
                     wt_real_explain(WT_REAL_ABSENT));
    }
    const int header_bytes = UDP_BYTES + (address->ai_family == AF_INET ? IPV4_BYTES : IPV6_BYTES);
    freeaddrinfo(addresses);
    if (!find_failure() && !interruptions)
    {
        transfer();
    }

    bool written = close_qlog();
    bool all_opened = true;
    for (size_t i = 0; i < options.flow_count; i++)
    {
        all_opened &= clients[i].flow.record.values != NULL;
    }
    written &= all_opened && wt_perf_report(&options, clients, header_bytes, interruptions > 0);
    for (size_t i = 0; i < options.flow_count; i++)
    {
        wt_real_client_release(&clients[i]);
    }
    if (find_failure())
    {
        wt_perf_fail(WT_PERF_FAILED, "a flow failed: %s.", wt_real_explain(find_failure()));
    }
    return interruptions ? WT_PERF_INTERRUPTED : written ? 0 : WT_PERF_FAILED;
}

int
main(int count, char** words)
{
    wt_perf_read_options(&options, count, words);
    prctl(PR_SET_TIMERSLACK, 1UL); /* or every timer is 50 µs late */
    return options.serves ? serve() : measure();
}
