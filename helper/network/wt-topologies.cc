#include "wt-topologies.h"

namespace ns3::wt
{

namespace
{

/** One sender before the first router; receivers in turn on the routers from `firstExit` on. */
LinePlan
PlanUplink(const LinkSettings& wireless,
           const LinkSettings& wired,
           uint32_t routers,
           uint32_t firstExit,
           uint32_t flows)
{
    NS_ABORT_MSG_IF(routers == 0, "A topology needs at least one router");
    LinePlan plan{std::vector(routers - 1, wired)};
    const size_t sender = plan.AddSender(0, wireless);
    plan.definingLink = plan.LinkOf(sender);
    plan.wirelessLinks = {plan.definingLink};
    for (uint32_t flow = 0; flow < flows; flow++)
    {
        plan.paths.push_back(
            {sender, plan.AddReceiver(firstExit + flow % (routers - firstExit), wired)});
    }
    return plan;
}

} // namespace

LinePlan
DumbbellHelper::Plan(uint32_t flows) const
{
    const Time shortest = 2 * (senderAccess.delay + bottleneck.delay + receiverAccess.delay);
    NS_ABORT_MSG_IF(!maxRoundTrip.IsZero() && maxRoundTrip < shortest,
                    "maxRoundTrip is below the links' own, " << shortest.As(Time::MS));
    const Time spread = maxRoundTrip.IsZero() ? Time() : maxRoundTrip - shortest;
    LinePlan plan{{bottleneck}};
    for (uint32_t flow = 0; flow < flows; flow++)
    {
        const auto lengthened = [&](LinkSettings access) { // a round trip crosses four of them
            access.delay += spread * flow / (4 * std::max(flows - 1, 1U));
            return access;
        };
        const size_t sender = plan.AddSender(0, lengthened(senderAccess));
        const size_t receiver = plan.AddReceiver(1, lengthened(receiverAccess));
        if (flow < wirelessFlows)
        {
            plan.wirelessLinks.push_back(plan.LinkOf(receiver));
        }
        plan.paths.push_back({sender, receiver});
    }
    if (reversePath)
    {
        plan.AddReversePath(senderAccess.delay);
    }
    return plan;
}

Network
DumbbellHelper::Install(uint32_t flows) const
{
    return Plan(flows).Install();
}

LinePlan
TwoBottleneckHelper::Plan(uint32_t mainFlows, uint32_t crossFlows) const
{
    LinePlan plan{{bottleneck, middle, bottleneck}};
    for (uint32_t flow = 0; flow < mainFlows + crossFlows; flow++)
    {
        const bool cross = flow >= mainFlows;
        const size_t sender = plan.AddSender(cross ? 2 : 0, access);
        const size_t receiver = plan.AddReceiver(3, access);
        if (!cross)
        {
            plan.wirelessLinks.push_back(plan.LinkOf(receiver));
        }
        plan.paths.push_back({sender, receiver, cross});
    }
    if (reversePath)
    {
        plan.AddReversePath(access.delay);
    }
    return plan;
}

Network
TwoBottleneckHelper::Install(uint32_t mainFlows, uint32_t crossFlows) const
{
    return Plan(mainFlows, crossFlows).Install();
}

LinePlan
UplinkHelper::Plan(uint32_t flows) const
{
    return PlanUplink(wireless, wired, 2, 1, flows);
}

Network
UplinkHelper::Install(uint32_t flows) const
{
    return Plan(flows).Install();
}

SatelliteHelper::SatelliteHelper()
{
    wireless = {DataRate("11Mbps"), DataRate("40Mbps"), MilliSeconds(250), 64};
}

CellularHelper::CellularHelper()
{
    wireless = {DataRate("500kbps"), DataRate("1Mbps"), MilliSeconds(100), 64};
}

LinePlan
ParkingLotHelper::Plan(uint32_t flows) const
{
    return PlanUplink(wireless, wired, routers, 0, flows);
}

Network
ParkingLotHelper::Install(uint32_t flows) const
{
    return Plan(flows).Install();
}

LinePlan
LastHopHelper::Plan(uint32_t flows) const
{
    LinePlan plan{{wired}};
    const size_t receiver = plan.AddReceiver(1, wireless);
    plan.definingLink = plan.LinkOf(receiver);
    plan.wirelessLinks = {plan.definingLink};
    for (uint32_t flow = 0; flow < flows; flow++)
    {
        plan.paths.push_back({plan.AddSender(0, wired), receiver});
    }
    return plan;
}

Network
LastHopHelper::Install(uint32_t flows) const
{
    return Plan(flows).Install();
}

LinePlan
MultiHopHelper::Plan(uint32_t flows) const
{
    NS_ABORT_MSG_IF(hops < 2, "A multi-hop path needs at least 2 hops");
    LinePlan plan{std::vector(hops - 2, wireless)};
    const size_t sender = plan.AddSender(0, wireless);
    const LinePlan::Ends ends{sender, plan.AddReceiver(hops - 2, wireless)};
    plan.wirelessLinks = plan.FindLinks(ends);
    plan.definingLink = plan.LinkOf(sender);
    plan.paths.assign(flows, ends);
    return plan;
}

Network
MultiHopHelper::Install(uint32_t flows) const
{
    return Plan(flows).Install();
}

} // namespace ns3::wt
