/* Equations are those of the Learning-TCP paper. */
#include "wt-slrp.h"

#include <math.h>

void
wt_slrp_init(struct wt_slrp* slrp, size_t actions, double rate, double floor)
{
    *slrp = (struct wt_slrp){.actions = actions, .rate = rate, .floor = floor};
    for (size_t i = 0; i < actions; i++)
    {
        slrp->probabilities[i] = 1 / (double)actions;
    }
}

size_t
wt_slrp_act(struct wt_slrp* slrp, double uniform)
{
    size_t action = 0;
    for (; action + 1 < slrp->actions && uniform >= slrp->probabilities[action]; action++)
    {
        uniform -= slrp->probabilities[action];
    }
    slrp->action = action;
    return action;
}

/* What lies above the floor shrinks in proportion, so that the sum stays 1. */
static void
raise_to_floor(struct wt_slrp* slrp)
{
    double above = 0;
    for (size_t i = 0; i < slrp->actions; i++)
    {
        above += fmax(slrp->probabilities[i] - slrp->floor, 0);
    }
    const double scale = above > 0 ? (1 - slrp->floor * (double)slrp->actions) / above : 0;
    for (size_t i = 0; i < slrp->actions; i++)
    {
        slrp->probabilities[i] =
            slrp->floor + scale * fmax(slrp->probabilities[i] - slrp->floor, 0);
    }
}

void
wt_slrp_learn(struct wt_slrp* slrp, double beta)
{
    double others = 0;
    for (size_t j = 0; j < slrp->actions; j++)
    {
        if (j != slrp->action)
        {
            double* p = &slrp->probabilities[j];
            const double reward = slrp->rate * *p; /* Eq. 4 */
            const double penalty = slrp->rate / (double)(slrp->actions - 1) - reward;
            *p += beta * penalty - (1 - beta) * reward; /* Eq. 3 */
            others += *p;
        }
    }
    slrp->probabilities[slrp->action] = fmax(1 - others, 0); /* Eq. 3, with no drift of the sum */
    if (slrp->floor > 0)
    {
        raise_to_floor(slrp);
    }
}
