/* Which engine runs a scenario. */
#ifndef WT_SCENARIO_ENGINE_H
#define WT_SCENARIO_ENGINE_H

#include "wt-scenario.h"

namespace ns3::wt
{

/** The first thing in the scenario that the lean engine cannot give exactly. Empty if none. */
std::string WhatLeanLacks(const Scenario& scenario);

/** Starts the lean engine if --engine calls for it, and says whether it did. Throws BadInput. */
bool StartLeanEngine(const Scenario& scenario);

} // namespace ns3::wt

#endif
