#ifndef WT_SCENARIO_WORLD_H
#define WT_SCENARIO_WORLD_H

#include "wt-scenario.h"

#include "ns3/wt-loss-audit.h"
#include "ns3/wt-route-audit.h"
#include "ns3/wt-time-series.h"

namespace ns3::wt
{

constexpr uint32_t TCP_IP_BYTES = 40;

/** Each purpose has its own streams, so that one seed gives every protocol the same world. */
enum Stream : int64_t
{
    START_TIMES = 0,
    FLOW_SIZES = 1,
    UDP_PHASES = 2,
    DELAYS = 3,
    HANDOVERS = 4,
    REVERSE_TRAFFIC = 100,
    QUEUES = 200,
    LINK_ERRORS = 1'000'000,
    PROTOCOLS = 2'000'000,
    HANDOFFS = 3'000'000,
    JITTER = 4'000'000,
    MOTION = 5'000'000,
    RADIOS = 6'000'000,
};

/** A scenario, built. */
struct World
{
    Network network;
    std::vector<Ptr<TransportFlow>> flows;
    std::vector<Ptr<TimeSeries>> series;     //!< One for each flow, or none.
    std::map<size_t, Ptr<LossAudit>> audits; //!< By flow, for those that judge their losses.
    std::vector<Ptr<UdpFlow>> background;
    Ptr<OnOffFlow> reverseTraffic;
    Ptr<DropCounter> drops;
    Ptr<RouteAudit> routes{};
    bool ran{true}; //!< False if it is only to be described.
    std::vector<std::string> warnings{};
    bool lean{false}; //!< Which engine it is on.
};

/** Without their `ownFlags`, so that the table of flags can name them. */
std::vector<Topology> ListTopologies();
std::vector<Topology> GetRadioTopologies();
RadioHelper RadioOf(const Scenario& scenario);
LeoHelper LeoOf(const Scenario& scenario);
Ptr<UniformRandomVariable> UniformOn(int64_t stream);

/** wt-sim's output, once the simulator has stopped. */
Json Report(const Scenario& scenario, const World& world);

} // namespace ns3::wt

#endif
