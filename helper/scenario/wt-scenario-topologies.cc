/* How wt-sim's flags map onto the topology helpers, whose defaults are the presets. */
#include "wt-scenario-flags.h"
#include "wt-scenario-queues.h"
#include "wt-scenario-world.h"

#include "ns3/wt-topologies.h"

#include <algorithm>

namespace ns3::wt
{
namespace
{

void
PresetDefiningLink(Scenario& scenario, const LinkSettings& link)
{
    scenario.rate = link.rate;
    scenario.reverseRate = link.reverseRate;
    scenario.delay = link.delay;
    scenario.queue = link.queuePackets;
}

LinkSettings
DefiningLink(const Scenario& scenario)
{
    const auto queue = static_cast<uint32_t>(scenario.queue);
    return {
        scenario.rate, scenario.reverseRate, scenario.delay, queue, false, QueueTypeOf(scenario)};
}

LinkSettings
SymmetricLink(const Scenario& scenario, DataRate rate, Time delay)
{
    return {rate, rate, delay, static_cast<uint32_t>(scenario.queue)};
}

template <typename Helper>
void
PresetUplink(Scenario& scenario)
{
    const Helper helper;
    PresetDefiningLink(scenario, helper.wireless);
    scenario.wiredRate = helper.wired.rate;
    scenario.wiredDelay = helper.wired.delay;
    scenario.payload = 1460;
    scenario.duration = Seconds(600);
}

template <typename Helper>
Helper
ConfigureLinks(const Scenario& scenario)
{
    Helper helper;
    helper.wireless = DefiningLink(scenario);
    helper.wired = SymmetricLink(scenario, scenario.wiredRate, scenario.wiredDelay);
    return helper;
}

LinePlan
PlanUplink(const Scenario& scenario)
{
    return ConfigureLinks<UplinkHelper>(scenario).Plan(scenario.flows);
}

void
PresetParkingLot(Scenario& scenario)
{
    PresetUplink<ParkingLotHelper>(scenario);
    scenario.hops = ParkingLotHelper().routers;
}

LinePlan
PlanParkingLot(const Scenario& scenario)
{
    auto helper = ConfigureLinks<ParkingLotHelper>(scenario);
    helper.routers = scenario.hops;
    return helper.Plan(scenario.flows);
}

void
PresetTcpNclPath(Scenario& scenario, const LinkSettings& wireless)
{
    PresetDefiningLink(scenario, wireless);
    scenario.reverseRate = DataRate(); // follows --rate
    scenario.payload = 1000;
    scenario.duration = Seconds(2000);
}

void
PresetLastHop(Scenario& scenario)
{
    const LastHopHelper helper;
    PresetTcpNclPath(scenario, helper.wireless);
    scenario.wiredRate = helper.wired.rate;
    scenario.wiredDelay = helper.wired.delay;
}

LinePlan
PlanLastHop(const Scenario& scenario)
{
    return ConfigureLinks<LastHopHelper>(scenario).Plan(scenario.flows);
}

void
PresetLeo(Scenario& scenario)
{
    PresetUplink<LeoHelper>(scenario);
    scenario.duration = Seconds(120);
    const Handovers handovers;
    scenario.leoPeriod = handovers.period;
    scenario.leoOutage = handovers.outage;
    scenario.rateSpread = handovers.rateSpread;
    scenario.reverseRateSpread = handovers.reverseRateSpread;
    scenario.delaySpread = handovers.delaySpread;
}

LinePlan
PlanLeo(const Scenario& scenario)
{
    return LeoOf(scenario).Plan(scenario.flows);
}

void
PresetMultiHop(Scenario& scenario)
{
    const MultiHopHelper helper;
    PresetTcpNclPath(scenario, helper.wireless);
    scenario.hops = helper.hops;
    scenario.retries = 3;
}

LinePlan
PlanMultiHop(const Scenario& scenario)
{
    return MultiHopHelper{DefiningLink(scenario), static_cast<uint32_t>(scenario.hops)}.Plan(
        scenario.flows);
}

void
PresetTcpRealPath(Scenario& scenario, const LinkSettings& bottleneck, const LinkSettings& access)
{
    PresetDefiningLink(scenario, bottleneck);
    scenario.reverseRate = DataRate(); // follows --rate
    scenario.accessRate = access.rate;
    scenario.accessDelay = access.delay;
    scenario.payload = 1000;
    scenario.duration = Seconds(60);
}

void
PresetDumbbell(Scenario& scenario)
{
    const DumbbellHelper helper;
    PresetTcpRealPath(scenario, helper.bottleneck, helper.senderAccess);
}

LinePlan
PlanDumbbell(const Scenario& scenario)
{
    const LinkSettings access = SymmetricLink(scenario, scenario.accessRate, scenario.accessDelay);
    DumbbellHelper helper{access, DefiningLink(scenario), access};
    helper.maxRoundTrip = scenario.maxRtt;
    helper.wirelessFlows = scenario.wirelessFlows;
    helper.reversePath = !scenario.reverseOn.IsZero();
    return helper.Plan(scenario.flows);
}

void
PresetTwoBottlenecks(Scenario& scenario)
{
    const TwoBottleneckHelper helper;
    PresetTcpRealPath(scenario, helper.bottleneck, helper.access);
    scenario.wiredRate = helper.middle.rate;
    scenario.wiredDelay = helper.middle.delay;
}

LinePlan
PlanTwoBottlenecks(const Scenario& scenario)
{
    const TwoBottleneckHelper helper{
        SymmetricLink(scenario, scenario.accessRate, scenario.accessDelay),
        DefiningLink(scenario),
        SymmetricLink(scenario, scenario.wiredRate, scenario.wiredDelay),
        !scenario.reverseOn.IsZero()};
    return helper.Plan(scenario.flows - scenario.crossFlows, scenario.crossFlows);
}

/** Where like links keep the flags' rates, RED and the warnings still need the defining link's. */
template <LinePlan (*PLAN)(const Scenario&)>
LinePlan
WithMeansOfTraces(const Scenario& scenario)
{
    LinePlan plan = PLAN(scenario);
    LinkSettings& link = plan.GetLink(plan.definingLink);
    link.rate = scenario.trace ? scenario.trace->GetMeanRate() : link.rate;
    link.reverseRate =
        scenario.reverseTrace ? scenario.reverseTrace->GetMeanRate() : link.reverseRate;
    return plan;
}

std::vector<Topology>
GetLinkTopologies()
{
    using P = Part;
    const auto row = [](const char* name, auto preset, auto plan, std::set<Part> parts) {
        parts.insert(P::LINKS);
        const auto wirelessDelay =
            parts.count(P::BOTTLENECKS) > 0 ? &Scenario::accessDelay : &Scenario::delay;
        // Without wired links, a path needs a wireless one at each end.
        const uint64_t minHops = parts.count(P::HOPS) > parts.count(P::WIRED_LINKS) ? 2 : 0;
        const auto build = [](const Scenario& s) { return s.topology->plan(s).Install(); };
        return Topology{name, {}, preset, build, wirelessDelay, minHops, 0, parts, plan};
    };
    // clang-format off
    return {
        row("dumbbell", PresetDumbbell, PlanDumbbell, {P::BOTTLENECKS, P::ONE_BOTTLENECK}),
        row("satellite", PresetUplink<SatelliteHelper>, PlanUplink, {P::WIRED_LINKS, P::ONE_WIRELESS_LINK}),
        row("cellular", PresetUplink<CellularHelper>, PlanUplink, {P::WIRED_LINKS, P::ONE_WIRELESS_LINK}),
        row("parking-lot", PresetParkingLot, PlanParkingLot, {P::WIRED_LINKS, P::ONE_WIRELESS_LINK, P::HOPS}),
        row("last-hop", PresetLastHop, PlanLastHop, {P::WIRED_LINKS, P::ONE_WIRELESS_LINK}),
        row("multi-hop", PresetMultiHop, WithMeansOfTraces<PlanMultiHop>, {P::HOPS, P::LIKE_LINKS}),
        row("two-bottlenecks", PresetTwoBottlenecks, WithMeansOfTraces<PlanTwoBottlenecks>,
            {P::BOTTLENECKS, P::WIRED_LINKS, P::CROSS_TRAFFIC, P::LIKE_LINKS}),
        row("leo", PresetLeo, PlanLeo, {P::WIRED_LINKS, P::HANDOVERS}),
    };
    // clang-format on
}

} // namespace

LeoHelper
LeoOf(const Scenario& scenario)
{
    auto helper = ConfigureLinks<LeoHelper>(scenario);
    helper.handovers = {scenario.leoPeriod,
                        scenario.leoOutage,
                        scenario.trace ? 0 : scenario.rateSpread,
                        scenario.reverseTrace ? 0 : scenario.reverseRateSpread,
                        scenario.delaySpread};
    return helper;
}

bool
Topology::Has(Part part) const
{
    return part == Part::ANY || parts.count(part) > 0;
}

bool
Topology::Owns(const std::string& flag) const
{
    return std::count(ownFlags.begin(), ownFlags.end(), flag) > 0;
}

bool
Topology::HasRadios() const
{
    return Has(Part::RADIOS) || Owns("radio");
}

std::vector<Topology>
ListTopologies()
{
    std::vector<Topology> all = GetLinkTopologies();
    const std::vector<Topology> radio = GetRadioTopologies();
    all.insert(all.end(), radio.begin(), radio.end());
    return all;
}

const std::vector<Topology>&
GetTopologies()
{
    static const std::vector<Topology> topologies = [] {
        std::vector<Topology> all = ListTopologies();
        for (Topology& topology : all)
        {
            for (const Flag& flag : GetFlags())
            {
                if (topology.parts.count(flag.part) > 0)
                {
                    topology.ownFlags.push_back(flag.name);
                }
            }
        }
        return all;
    }();
    return topologies;
}

} // namespace ns3::wt
