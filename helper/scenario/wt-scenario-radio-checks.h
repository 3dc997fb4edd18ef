#ifndef WT_SCENARIO_RADIO_CHECKS_H
#define WT_SCENARIO_RADIO_CHECKS_H

#include "wt-scenario.h"

namespace ns3::wt
{

/**
 * For an 802.11 network: reads the movement file, counts the nodes, and checks the flags together.
 * Throws BadInput.
 */
void CompleteRadioScenario(Scenario& scenario, bool nodesGiven, bool hopsGiven);

} // namespace ns3::wt

#endif
