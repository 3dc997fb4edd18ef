/*
 * The papers' wired-cum-wireless networks. Change a helper's members, then call Install.
 * Plan gives the same network as plain data.
 */
#ifndef WT_TOPOLOGIES_H
#define WT_TOPOLOGIES_H

#include "wt-line-plan.h"
#include "wt-network.h"

namespace ns3::wt
{

/** TCP-Real's dumbbell. Each flow has its own access links, and the receiver's is wireless. */
struct DumbbellHelper
{
    LinkSettings senderAccess{DataRate("10Mbps"), DataRate("10Mbps"), MilliSeconds(5), 50};
    LinkSettings bottleneck{DataRate("10Mbps"), DataRate("10Mbps"), MilliSeconds(25), 50};
    LinkSettings receiverAccess{senderAccess};
    /** If above 0, access delays grow evenly from flow to flow, until the last has this RTT. */
    Time maxRoundTrip{};
    uint32_t wirelessFlows{UINT32_MAX}; //!< Only so many receivers, the first, are wireless.
    bool reversePath{false};            //!< Whether to add `Network::reversePath`.

    LinePlan Plan(uint32_t flows) const;
    Network Install(uint32_t flows) const;
};

/**
 * TCP-Real's Fig. 4: four routers, with a bottleneck before the second and before the fourth. Main
 * flows cross both to wireless receivers. Cross flows, which come last, join at the third router.
 */
struct TwoBottleneckHelper
{
    LinkSettings access{DumbbellHelper().senderAccess};
    LinkSettings bottleneck{DataRate("20Mbps"), DataRate("20Mbps"), MilliSeconds(10), 50};
    LinkSettings middle{DataRate("100Mbps"), DataRate("100Mbps"), MilliSeconds(5), 50};
    bool reversePath{false}; //!< Whether to add `Network::reversePath`.

    LinePlan Plan(uint32_t mainFlows, uint32_t crossFlows) const;
    Network Install(uint32_t mainFlows, uint32_t crossFlows) const;
};

/** UL-TCP's Fig. 5. All flows share one node and its uplink, then cross two routers. */
struct UplinkHelper
{
    LinkSettings wireless;
    LinkSettings wired{DataRate("100Mbps"), DataRate("100Mbps"), MilliSeconds(1), 64};

    LinePlan Plan(uint32_t flows) const;
    Network Install(uint32_t flows) const;
};

/** A geostationary uplink of 11 Mb/s, with 40 Mb/s back. */
struct SatelliteHelper : UplinkHelper
{
    SatelliteHelper();
};

/** A cellular uplink of 500 kb/s, with 1 Mb/s back. */
struct CellularHelper : UplinkHelper
{
    CellularHelper();
};

/** UL-TCP's parking lot: an uplink, then a line of routers. Flow i leaves at router i mod n. */
struct ParkingLotHelper
{
    LinkSettings wireless{SatelliteHelper().wireless};
    LinkSettings wired{DataRate("10Mbps"), DataRate("10Mbps"), MilliSeconds(10), 64};
    uint32_t routers{4};

    LinePlan Plan(uint32_t flows) const;
    Network Install(uint32_t flows) const;
};

/** TCP-NCL's lossy last hop: two wired links, then a wireless one that all flows share. */
struct LastHopHelper
{
    LinkSettings wireless{DataRate("3Mbps"), DataRate("3Mbps"), MilliSeconds(50), 50};
    LinkSettings wired{DataRate("100Mbps"), DataRate("100Mbps"), MilliSeconds(1), 50};

    LinePlan Plan(uint32_t flows) const;
    Network Install(uint32_t flows) const;
};

/**
 * TCP-NCL's line of wireless links, which all flows share. They do not contend for a channel.
 * SetLinkRetries makes them reorder packets.
 */
struct MultiHopHelper
{
    LinkSettings wireless{DataRate("3Mbps"), DataRate("3Mbps"), MilliSeconds(13), 50};
    uint32_t hops{4}; //!< At least 2.

    LinePlan Plan(uint32_t flows) const;
    Network Install(uint32_t flows) const;
};

} // namespace ns3::wt

#endif
