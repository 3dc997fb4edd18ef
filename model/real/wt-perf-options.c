#include "wt-perf-options.h"

#include "wt-perf-flows.h"
#include "wt-perf-values.h"
#include "wt-version.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static const wt_duration USUAL_DURATION = 10 * WT_SECOND;
static const wt_duration TRACE_INTERVAL = 100 * WT_MILLISECOND;

enum role
{
    EITHER,
    SERVER,
    CLIENT
};

struct flag
{
    const char* name;
    enum role role;
    enum wt_perf_type type;
    size_t offset;
    const char* usual;
    double least;
    double most;
    const char* help;
};

#define AT(member) offsetof(struct wt_perf_options, member)

/* clang-format off */
static const struct flag FLAGS[] = {
    {"server", EITHER, SWITCH, AT(serves), NULL, 0, 0, "Waits for clients, until Ctrl-C"},
    {"client", EITHER, TEXT, AT(host), NULL, 0, 0, "Measures the path to the server on this host"},
    {"port", EITHER, WHOLE, AT(port), "5407", 0, 65535,
     "The server's UDP port; with 0 it picks a free one"},
    {"variant", EITHER, REPEATED, 0, NULL, 0, 0,
     "Compiles and loads a variant's C file; both ends need the same"},
    {"qlog", EITHER, TEXT, AT(qlog), NULL, 0, 0, "Writes the events of this end's senders to a file"},
    {"bind", SERVER, TEXT, AT(bind), "127.0.0.1", 0, 0, "Its address; :: or 0.0.0.0 for all"},
    {"max-flows", SERVER, WHOLE, AT(max_flows), "64", 1, WT_REAL_MAX_FLOWS, "Flows at a time"},
    {"max-duration", SERVER, SECONDS, AT(max_duration), "600", 1e-3, WT_REAL_MAX_DURATION_S,
     "The most seconds of a flow"},
    {"protocol", CLIENT, TEXT, AT(protocol), NULL, 0, 0,
     "One of --list; by default the first of --variant, or newreno"},
    {"flows", CLIENT, WHOLE, AT(protocol_flows), NULL, 1, WT_REAL_MAX_FLOWS, "So many of that protocol"},
    {"flow", CLIENT, REPEATED, 0, NULL, 0, 0,
     "Further flows: PROTOCOL[,count=N][,reverse][,PARAMETER=VALUE]..."},
    {"reverse", CLIENT, SWITCH, AT(shared.reverse), NULL, 0, 0, "The server sends"},
    {"duration", CLIENT, SECONDS, AT(shared.duration), NULL, 1e-3, WT_REAL_MAX_DURATION_S,
     "Seconds; by default 10, or with --bytes all that the server allows"},
    {"warmup", CLIENT, SECONDS, AT(shared.warmup), "0", 0, WT_REAL_MAX_DURATION_S,
     "Seconds at the start that the results leave out"},
    {"bytes", CLIENT, BYTES, AT(shared.bytes), "0", 0, WT_REAL_MAX_BYTES,
     "Each flow sends this much, such as 20MB; 0 for no end"},
    {"payload", CLIENT, BYTES, AT(shared.payload), "1000", WT_REAL_MIN_PAYLOAD, WT_REAL_MAX_PAYLOAD,
     "Bytes of data in a segment; up to 1400 fit an MTU of 1500"},
    {"window", CLIENT, WHOLE, AT(shared.window), "10000", 1, WT_REAL_MAX_WINDOW,
     "The receiver's window in segments"},
    {"initial-window", CLIENT, WHOLE, AT(shared.initial_window), "2", 1, WT_REAL_MAX_INITIAL_WINDOW,
     "The first congestion window in segments"},
    {"min-rto", CLIENT, TIME, AT(shared.min_rto), "200ms", 1e-3, WT_REAL_MAX_TIMEOUT_S,
     "The least retransmission timeout"},
    {"seed", CLIENT, WHOLE, AT(shared.seed), "1", 0, UINT32_MAX, "Picks a variant's random numbers"},
    {"timeout", CLIENT, SECONDS, AT(shared.timeout), "5", 0.1, WT_REAL_MAX_TIMEOUT_S,
     "Seconds of silence after which either end gives up"},
    {"series", CLIENT, SECONDS, AT(series), "0", 0, WT_REAL_MAX_DURATION_S,
     "Adds time series, sampled at this interval in seconds"},
    {"record-trace", CLIENT, TEXT, AT(trace), NULL, 0, 0,
     "Writes the rate of arrivals to a file, for wt-sim's --rate-trace"},
    {"references", CLIENT, TEXT, AT(references), NULL, 0, 0,
     "Adds the goodput to a study's file of references"},
    {"x", CLIENT, TEXT, AT(x), NULL, 0, 0, "The value of the study's sweep that this run is for"}};
/* clang-format on */

void
wt_perf_fail(int status, const char* format, ...)
{
    va_list values;
    va_start(values, format);
    fputs("wt-perf: error: ", stderr);
    vfprintf(stderr, format, values);
    fputs("\n", stderr);
    va_end(values);
    exit(status);
}

void
wt_perf_warn(struct wt_perf_options* options, const char* format, ...)
{
    char text[WT_PERF_WARNING_BYTES];
    va_list values;
    va_start(values, format);
    (void)vsnprintf(text, sizeof text, format, values);
    va_end(values);
    for (size_t i = 0; i < options->warning_count; i++)
    {
        if (strcmp(options->warnings[i], text) == 0)
        {
            return;
        }
    }
    fprintf(stderr, "wt-perf: warning: %s\n", text);
    if (options->warning_count < WT_PERF_MAX_WARNINGS)
    {
        memcpy(options->warnings[options->warning_count++], text, sizeof text);
    }
}

static void
set(struct wt_perf_options* options, const struct flag* flag, const char* text)
{
    void* member = (char*)options + flag->offset;
    if (flag->type == TEXT)
    {
        *(const char**)member = text;
    }
    else if (flag->type != REPEATED)
    {
        *(int64_t*)member =
            wt_perf_read_value(flag->name, text, flag->type, flag->least, flag->most);
    }
}

static _Noreturn void
print_help(void)
{
    static const char* const HEADINGS[] = {"Either end", "The server", "The client"};
    puts("wt-perf --server [FLAG]...\nwt-perf --client=HOST [FLAG]...\n\n"
         "Measures a path with a TCP variant inside UDP, and prints the results as JSON.\n"
         "It has no encryption or login, and some variants are unfair: use it on your own paths.\n"
         "--list names the protocols, and --version the release.");
    for (size_t i = 0; i < WT_COUNT(FLAGS); i++)
    {
        if (i == 0 || FLAGS[i].role != FLAGS[i - 1].role)
        {
            printf("\n%s:\n", HEADINGS[FLAGS[i].role]);
        }
        printf("    --%-15s %s", FLAGS[i].name, FLAGS[i].help);
        FLAGS[i].usual ? printf(" [%s]\n", FLAGS[i].usual) : puts("");
    }
    exit(0);
}

struct given
{
    const struct flag* flag;
    char* value;
};

/* Takes a flag, and its value after an equals sign or in the next word. */
static struct given
take_flag(char*** next)
{
    char* word = *(*next)++;
    const size_t length = strcspn(word, "=");
    for (const struct flag* flag = FLAGS; flag < FLAGS + WT_COUNT(FLAGS); flag++)
    {
        if (length == 2 + strlen(flag->name) && strncmp(word, "--", 2) == 0 &&
            strncmp(word + 2, flag->name, length - 2) == 0)
        {
            const bool follows = flag->type != SWITCH && **next && ***next != '-';
            char* value = word[length] ? word + length + 1 : follows ? *(*next)++ : NULL;
            if (flag->type != SWITCH && (!value || !*value))
            {
                REFUSE("--%s needs a value.", flag->name);
            }
            return (struct given){flag, value};
        }
    }
    REFUSE("there is no flag %.*s; see --help.", (int)length, word);
}

static void
settle_times(struct wt_perf_options* options)
{
    struct wt_real_request* shared = &options->shared;
    shared->duration = shared->duration || shared->bytes ? shared->duration : USUAL_DURATION;
    shared->interval = options->series ? options->series : options->trace ? TRACE_INTERVAL : 0;
    if (shared->interval && shared->interval < WT_MILLISECOND)
    {
        REFUSE("--series is at least 0.001.");
    }
    if (shared->duration && wt_later(shared->warmup, shared->interval - 1) >= shared->duration)
    {
        REFUSE("--warmup, and the time between samples, must be shorter than --duration.");
    }
    if (shared->interval && shared->duration / shared->interval > WT_REAL_MAX_SAMPLES)
    {
        REFUSE("a flow takes up to %d samples; give a longer --series.", WT_REAL_MAX_SAMPLES);
    }
}

static void
check_client(struct wt_perf_options* options)
{
    if (options->port == 0)
    {
        REFUSE("a client needs the server's port, which is not 0.");
    }
    if (options->references && (!options->x || strpbrk(options->x, "\"\r\n")))
    {
        REFUSE("--references needs --x, the value of the study's sweep that this run is for.");
    }
    if (options->x && !options->references)
    {
        wt_perf_warn(options, "--x has no effect without --references");
    }
    for (size_t i = 0; i < options->flow_count; i++)
    {
        const uint64_t reverse = options->flows[i].request.reverse;
        if (options->trace && reverse != options->flows[0].request.reverse)
        {
            REFUSE("--record-trace needs all flows to go one way.");
        }
        if (options->qlog && reverse)
        {
            wt_perf_warn(options, "a reverse flow's sender is the server, so give that the --qlog");
        }
    }
}

static void
plan_flows(struct wt_perf_options* options, const struct given* given, const char* usual)
{
    size_t groups = 0;
    for (const struct given* one = given; one->flag; one++)
    {
        groups += strcmp(one->flag->name, "flow") == 0;
    }
    settle_times(options);
    if (groups == 0 || options->protocol || options->protocol_flows)
    {
        wt_perf_add_flows(options,
                          options->protocol ? options->protocol : usual,
                          wt_later(options->protocol_flows, 1));
    }
    for (const struct given* one = given; one->flag; one++)
    {
        if (strcmp(one->flag->name, "flow") == 0)
        {
            wt_perf_read_flow(options, one->value);
        }
    }
    check_client(options);
}

/* Returns the protocol to run if none is named. */
static const char*
take_flags(struct wt_perf_options* options, char** words, struct given* given)
{
    const char* first_loaded = NULL;
    bool lists = false;
    while (*words)
    {
        if (strcmp(*words, "--help") == 0 || strcmp(*words, "-h") == 0)
        {
            print_help();
        }
        if (strcmp(*words, "--version") == 0)
        {
            exit(puts("wireless-transport " WT_VERSION) < 0);
        }
        if (strcmp(*words, "--list") == 0)
        {
            lists = true;
            words++;
            continue;
        }
        *given = take_flag(&words);
        set(options, given->flag, given->value);
        if (strcmp(given->flag->name, "variant") == 0)
        {
            const char* name = wt_perf_load_variants(options, given->value);
            first_loaded = first_loaded ? first_loaded : name;
        }
        given++;
    }
    if (lists)
    {
        for (const struct wt_real_variant* variant = options->variants; variant->table; variant++)
        {
            puts(variant->table->name);
        }
        exit(0);
    }
    return first_loaded ? first_loaded : "newreno";
}

void
wt_perf_read_options(struct wt_perf_options* options, int count, char** words)
{
    for (const struct flag* flag = FLAGS; flag < FLAGS + WT_COUNT(FLAGS); flag++)
    {
        if (flag->usual)
        {
            set(options, flag, flag->usual);
        }
    }
    wt_perf_add_own_variants(options);
    struct given given[count + 1];
    memset(given, 0, sizeof given);
    const char* usual = take_flags(options, words + 1, given);
    if (!options->serves == !options->host)
    {
        REFUSE("give either --server or --client=HOST; see --help.");
    }
    for (const struct given* one = given; one->flag; one++)
    {
        if (one->flag->role == (options->serves ? CLIENT : SERVER))
        {
            wt_perf_warn(options,
                         "--%s has no effect here; give it to the %s",
                         one->flag->name,
                         options->serves ? "client" : "server");
        }
    }
    if (!options->serves)
    {
        plan_flows(options, given, usual);
    }
}
