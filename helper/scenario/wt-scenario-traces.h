/* wt-sim's --rate-trace and --reverse-rate-trace. */
#ifndef WT_SCENARIO_TRACES_H
#define WT_SCENARIO_TRACES_H

#include "wt-scenario.h"

namespace ns3::wt
{

/** Reads the files. A rate that a trace replaces becomes that trace's mean. Throws BadInput. */
void ReadTraces(Scenario& scenario);

/** Of traces that look mistaken, and of other links that keep the flows from filling one. */
void WarnOfTraces(const Scenario& scenario);

} // namespace ns3::wt

#endif
