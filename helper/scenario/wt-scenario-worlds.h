#ifndef WT_SCENARIO_WORLDS_H
#define WT_SCENARIO_WORLDS_H

#include "wt-scenario-flags.h"

namespace ns3::wt
{

/** What a paper's simulator, in its year, gave every protocol alike. doc/worlds.md has the sources.
 */
struct PaperWorld
{
    std::string name;
    Settings flags; //!< Each where the topology has it. The user's own replace them.
    Settings attributes;
};

/** The first is `today`, which sets nothing. */
const std::vector<PaperWorld>& GetWorlds();

/** The value of --world, which presets the flags that are read after it. */
FlagValue WorldName();

/** The attributes of the scenario's world. */
const Settings& AttributesOfWorld(const Scenario& scenario);

} // namespace ns3::wt

#endif
