/* A point-to-point link whose capacity follows a trace. */
#ifndef WT_TRACE_LINK_H
#define WT_TRACE_LINK_H

#include "wt-network.h"
#include "wt-trace-file.h"

namespace ns3::wt
{

/**
 * The link carries data as the trace allows, whose time 0 is the simulation's. Its queue, delay and
 * impairments stay. Its device's `DataRate` becomes the trace's mean, and no longer limits it.
 */
void ReplayRateTrace(const Link& link, std::shared_ptr<const RateTrace> trace);
/** The same in the direction of the ACKs. */
void ReplayReverseRateTrace(const Link& link, std::shared_ptr<const RateTrace> trace);

} // namespace ns3::wt

#endif
