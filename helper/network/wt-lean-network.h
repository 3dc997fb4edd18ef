/* A wired network on the lean engine. */
#ifndef WT_LEAN_NETWORK_H
#define WT_LEAN_NETWORK_H

#include "wt-impairments.h"
#include "wt-line-plan.h"

#include "ns3/wt-lean-link.h"

#include <array>
#include <functional>
#include <map>

namespace ns3::wt
{

/** What a Link has in place of devices. Each array holds the forward direction, then the reverse.
 */
struct LeanLink
{
    std::array<wt_lean_wire_config*, 2> wires{};
    std::array<Ptr<LinkErrorModel>, 2> errors{};            //!< Null until the link is impaired.
    std::array<Ptr<UniformRandomVariable>, 2> redStreams{}; //!< Null for drop-tail.
};

/** What a Path has in place of nodes. */
struct LeanPath
{
    /** A host's one random stream for each transport, by its name. */
    using Streams = std::map<std::string, Ptr<UniformRandomVariable>>;

    const wt_lean_path* route;
    Streams* sender;
    Streams* receiver;
};

/** Builds the plan in the LeanSimulator. The network has no nodes and no devices. */
Network InstallLean(const LinePlan& plan);

/** Whether the lean engine's RED honours this attribute of ns-3's, at this value. */
bool IsOfLeanRed(const std::string& attribute, const std::string& value);

/** `draw` as the C code takes it. The LeanSimulator keeps it. */
wt_lean_draw KeepDraw(std::function<Time()> draw);

} // namespace ns3::wt

#endif
