#include "wt-topologies.h"

#include "wt-router-line.h"

namespace ns3::wt
{
namespace
{

/** One sender before the first router; receivers in turn on the routers from `firstExit` on. */
Network
BuildUplink(const LinkSettings& wireless,
            const LinkSettings& wired,
            uint32_t routers,
            uint32_t firstExit,
            uint32_t flows)
{
    NS_ABORT_MSG_IF(routers == 0, "A topology needs at least one router");
    RouterLine line(std::vector(routers - 1, wired));
    const RouterLine::Host sender = line.AddSender(0, wireless);
    line.MarkWireless(sender.link);
    for (uint32_t flow = 0; flow < flows; flow++)
    {
        line.AddPath(sender, line.AddReceiver(firstExit + flow % (routers - firstExit), wired));
    }
    return line.GetNetwork();
}

Network
FinishBottlenecks(RouterLine& line, bool reversePath, Time accessDelay)
{
    if (reversePath)
    {
        line.AddReversePath(accessDelay);
    }
    Network network = line.GetNetwork();
    network.definingLink = line.GetBackbone().front();
    return network;
}

} // namespace

Network
DumbbellHelper::Install(uint32_t flows) const
{
    const Time shortest = 2 * (senderAccess.delay + bottleneck.delay + receiverAccess.delay);
    NS_ABORT_MSG_IF(!maxRoundTrip.IsZero() && maxRoundTrip < shortest,
                    "maxRoundTrip is below the links' own, " << shortest.As(Time::MS));
    const Time spread = maxRoundTrip.IsZero() ? Time() : maxRoundTrip - shortest;
    RouterLine line({bottleneck});
    for (uint32_t flow = 0; flow < flows; flow++)
    {
        const auto lengthened = [&](LinkSettings access) { // a round trip crosses four of them
            access.delay += spread * flow / (4 * std::max(flows - 1, 1U));
            return access;
        };
        const RouterLine::Host sender = line.AddSender(0, lengthened(senderAccess));
        const RouterLine::Host receiver = line.AddReceiver(1, lengthened(receiverAccess));
        if (flow < wirelessFlows)
        {
            line.MarkWireless(receiver.link);
        }
        line.AddPath(sender, receiver);
    }
    return FinishBottlenecks(line, reversePath, senderAccess.delay);
}

Network
TwoBottleneckHelper::Install(uint32_t mainFlows, uint32_t crossFlows) const
{
    RouterLine line({bottleneck, middle, bottleneck});
    for (uint32_t flow = 0; flow < mainFlows + crossFlows; flow++)
    {
        const bool cross = flow >= mainFlows;
        const RouterLine::Host sender = line.AddSender(cross ? 2 : 0, access);
        const RouterLine::Host receiver = line.AddReceiver(3, access);
        if (!cross)
        {
            line.MarkWireless(receiver.link);
        }
        line.AddPath(sender, receiver, cross);
    }
    return FinishBottlenecks(line, reversePath, access.delay);
}

Network
UplinkHelper::Install(uint32_t flows) const
{
    return BuildUplink(wireless, wired, 2, 1, flows);
}

SatelliteHelper::SatelliteHelper()
{
    wireless = {DataRate("11Mbps"), DataRate("40Mbps"), MilliSeconds(250), 64};
}

CellularHelper::CellularHelper()
{
    wireless = {DataRate("500kbps"), DataRate("1Mbps"), MilliSeconds(100), 64};
}

Network
ParkingLotHelper::Install(uint32_t flows) const
{
    return BuildUplink(wireless, wired, routers, 0, flows);
}

Network
LastHopHelper::Install(uint32_t flows) const
{
    RouterLine line({wired});
    const RouterLine::Host receiver = line.AddReceiver(1, wireless);
    line.MarkWireless(receiver.link);
    for (uint32_t flow = 0; flow < flows; flow++)
    {
        line.AddPath(line.AddSender(0, wired), receiver);
    }
    return line.GetNetwork();
}

Network
MultiHopHelper::Install(uint32_t flows) const
{
    NS_ABORT_MSG_IF(hops < 2, "A multi-hop path needs at least 2 hops");
    RouterLine line(std::vector(hops - 2, wireless));
    const RouterLine::Host sender = line.AddSender(0, wireless);
    const RouterLine::Host receiver = line.AddReceiver(hops - 2, wireless);
    line.MarkWireless(sender.link);
    for (const Link& link : line.GetBackbone())
    {
        line.MarkWireless(link);
    }
    line.MarkWireless(receiver.link);
    for (uint32_t flow = 0; flow < flows; flow++)
    {
        line.AddPath(sender, receiver);
    }
    return line.GetNetwork();
}

} // namespace ns3::wt
