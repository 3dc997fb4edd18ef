#include "wt-reception.h"

static const double WAVELENGTH_M = 299792458 / WT_RADIO_FREQUENCY_HZ;
static const double PI = 3.14159265358979323846;
/* Nearer than this, the far-field formulas would give more power than was sent. */
static const double NEAREST_M = 0.5;

double
wt_path_gain(double distance_squared_m2)
{
    const double nearest_m2 = NEAREST_M * NEAREST_M;
    const double inverse =
        1 / (distance_squared_m2 > nearest_m2 ? distance_squared_m2 : nearest_m2);
    const double heights = WT_ANTENNA_HEIGHT_M * WT_ANTENNA_HEIGHT_M;
    const double free_space = WAVELENGTH_M * WAVELENGTH_M / (16 * PI * PI) * inverse;
    const double two_ray = heights * heights * inverse * inverse;
    return free_space < two_ray ? free_space : two_ray;
}

/* A frame that ends while the station is sending goes unnoticed. */
static void
defer_after_error(struct wt_receiver* receiver, const struct wt_reception_rule* rule)
{
    receiver->decoding = 0;
    if (receiver->locked_until > receiver->sending_until)
    {
        wt_receiver_defer(receiver, receiver->locked_until + rule->eifs);
    }
}

bool
wt_receiver_sense(struct wt_receiver* receiver,
                  const struct wt_reception_rule* rule,
                  const struct wt_signal* signal)
{
    const bool idle = signal->start >= receiver->locked_until;
    if (!idle && receiver->locked_gain >= rule->capture_ratio * signal->gain)
    {
        wt_receiver_defer(receiver, signal->end + rule->eifs);
        return false;
    }
    if (signal->end > receiver->locked_until) /* of two that collide, the longer holds the lock */
    {
        receiver->locked_until = signal->end;
        receiver->locked_gain = signal->gain;
    }
    if (idle && signal->gain >= rule->decode_gain && signal->start >= receiver->sending_until)
    {
        receiver->decoding = signal->frame;
        return true;
    }
    defer_after_error(receiver, rule);
    return false;
}

void
wt_receiver_send(struct wt_receiver* receiver,
                 const struct wt_reception_rule* rule,
                 wt_instant now,
                 wt_instant end)
{
    receiver->sending_until = end;
    if (now < receiver->locked_until)
    {
        defer_after_error(receiver, rule);
    }
}

bool
wt_receiver_decoded(const struct wt_receiver* receiver, uint64_t frame)
{
    return receiver->decoding == frame;
}

void
wt_receiver_defer(struct wt_receiver* receiver, wt_instant until)
{
    receiver->deferring_until = wt_later(receiver->deferring_until, until);
}

wt_instant
wt_receiver_busy_until(const struct wt_receiver* receiver)
{
    return wt_later(wt_later(receiver->locked_until, receiver->deferring_until),
                    receiver->sending_until);
}
