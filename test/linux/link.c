/*
 * A link between two new TUN devices, each in its own network namespace. From A to B it has a
 * rate, a drop-tail queue and losses after the wire. From B to A it has only the delay.
 *
 * usage: link NS_A NS_B MBPS DELAY_MS QUEUE LOSS SEED SECONDS
 */
#define _GNU_SOURCE /* NOLINT(bugprone-reserved-identifier): for setns and ppoll */
#include <fcntl.h>
#include <linux/if.h>
#include <linux/if_tun.h>
#include <poll.h>
#include <sched.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/ioctl.h>
#include <time.h>
#include <unistd.h>

enum
{
    SLOTS = 1 << 14,
    MTU = 1500,
    PPP_BYTES = 2 /* as on ns-3's link */
};

struct packet
{
    double starts_at;
    double arrives_at;
    ssize_t size;
    bool lost;
    char data[MTU];
};

struct way
{
    int from;
    int to;
    double seconds_a_byte;
    double delay;
    double loss;
    unsigned queue;

    /* Those from `head` are on the wire, and those from `waiting` up to `tail` in the queue. */
    struct packet ring[SLOTS];
    unsigned head;
    unsigned waiting;
    unsigned tail;
    double free_at;
};

static double
read_clock(void)
{
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    return (double)time.tv_sec + (double)time.tv_nsec * 1e-9;
}

static int
open_device(const char* space)
{
    struct ifreq request = {.ifr_flags = IFF_TUN | IFF_NO_PI, .ifr_name = "link0"};
    const int handle = openat(open("/run/netns", O_RDONLY), space, O_RDONLY);
    const int device = setns(handle, CLONE_NEWNET) ? -1 : open("/dev/net/tun", O_RDWR | O_NONBLOCK);
    if (device < 0 || ioctl(device, TUNSETIFF, &request))
    {
        perror(space);
        exit(1);
    }
    return device;
}

static void
take_packets(struct way* way, double now)
{
    while (way->waiting != way->tail && way->ring[way->waiting % SLOTS].starts_at <= now)
    {
        way->waiting++;
    }
    struct packet* packet = &way->ring[way->tail % SLOTS];
    while ((packet->size = read(way->from, packet->data, MTU)) > 0)
    {
        if (way->tail - way->waiting >= way->queue || way->tail - way->head >= SLOTS - 1)
        {
            continue;
        }
        way->waiting += way->free_at <= now; /* it goes straight onto the wire */
        packet->starts_at = way->free_at > now ? way->free_at : now;
        way->free_at = packet->starts_at + (double)(packet->size + PPP_BYTES) * way->seconds_a_byte;
        packet->arrives_at = way->free_at + way->delay;
        packet->lost = way->loss > 0 && drand48() < way->loss;
        packet = &way->ring[++way->tail % SLOTS];
    }
}

/* Returns when the next is due, or `latest` if that is sooner. */
static double
hand_over_packets(struct way* way, double now, double latest)
{
    for (; way->head != way->tail; way->head++)
    {
        const struct packet* packet = &way->ring[way->head % SLOTS];
        if (packet->arrives_at > now)
        {
            return packet->arrives_at < latest ? packet->arrives_at : latest;
        }
        if (!packet->lost && write(way->to, packet->data, (size_t)packet->size) < 0)
        {
            continue; /* the device is not up yet */
        }
    }
    return latest;
}

int
main(int argc, char** argv)
{
    static struct way there;
    static struct way back;
    if (argc != 9)
    {
        fputs("usage: link NS_A NS_B MBPS DELAY_MS QUEUE LOSS SEED SECONDS\n", stderr);
        return 2;
    }
    there.from = back.to = open_device(argv[1]);
    there.to = back.from = open_device(argv[2]);
    there.seconds_a_byte = 8 / (atof(argv[3]) * 1e6);
    there.delay = back.delay = atof(argv[4]) / 1e3;
    there.queue = (unsigned)atoi(argv[5]);
    back.queue = SLOTS;
    there.loss = atof(argv[6]);
    srand48(atol(argv[7]));
    const double end = read_clock() + atof(argv[8]);
    puts("ready");
    fflush(stdout);

    double now = read_clock();
    while (now < end)
    {
        take_packets(&there, now);
        take_packets(&back, now);
        const double wake =
            hand_over_packets(&back, now, hand_over_packets(&there, now, now + 0.1));
        struct pollfd devices[] = {{there.from, POLLIN, 0}, {back.from, POLLIN, 0}};
        ppoll(devices, 2, &(struct timespec){0, (long)((wake - now) * 1e9)}, NULL);
        now = read_clock();
    }
    return 0;
}
