#include "wt-backlog.h"

void
wt_backlog_sample(struct wt_backlog* backlog, wt_duration rtt, double margin)
{
    if (rtt == WT_UNKNOWN || rtt == 0)
    {
        return;
    }
    if (backlog->least_rtt == 0 || rtt < backlog->least_rtt)
    {
        backlog->least_rtt = rtt;
    }
    backlog->latest_rtt = rtt;
    backlog->delayed = wt_backlog_stretch(backlog) > 1 + margin ? backlog->delayed + 1 : 0;
}

double
wt_backlog_stretch(const struct wt_backlog* backlog)
{
    return backlog->least_rtt > 0 ? (double)backlog->latest_rtt / (double)backlog->least_rtt : 1;
}
