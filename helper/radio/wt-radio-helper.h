#ifndef WT_RADIO_HELPER_H
#define WT_RADIO_HELPER_H

#include "ns3/data-rate.h"
#include "ns3/ipv4-address.h"
#include "ns3/net-device-container.h"
#include "ns3/node-container.h"

#include <optional>
#include <vector>

namespace ns3::wt
{

/**
 * Gives nodes the papers' 802.11 radio, an IPv4 stack and routing, ready for traffic. Change the
 * members, then call Install. doc/radio.md says what it sets, and why.
 *
 * \code
 * RadioHelper radio;
 * radio.range = 195;
 * NetDeviceContainer devices = radio.Install(nodes); // after MobilityHelper
 * Ipv4Address remote = RadioHelper::GetAddress(devices.Get(3));
 * \endcode
 */
struct RadioHelper
{
    enum class Phy
    {
        CLASSIC, //!< ns-2's reception rule.
        YANS,    //!< ns-3's own PHY, with the same ranges.
        COMPACT  //!< ns-2's rule, MAC and routing, in C and below IP. By far the fastest.
    };

    enum class Routing
    {
        AODV,
        STATIC, //!< Shortest paths between the nodes as they stand at Install.
        DSR     //!< Implies Phy::COMPACT. Its paths have at most 15 hops.
    };

    static constexpr uint32_t MAX_PACKET_BYTES = 2296; //!< With the IP header.

    Phy phy{Phy::CLASSIC};
    DataRate rate{"2Mbps"}; //!< One of GetRates(). Control frames and broadcasts go at 1 Mb/s.
    double range{250};      //!< In metres, as the next.
    double sensingRange{550};
    double loss{0};    //!< Packet error rate at each hop, which the MAC does not see or repair.
    double ackLoss{0}; //!< The same for bare ACKs, and for other transports' feedback.
    uint32_t queuePackets{50};
    Routing routing{Routing::AODV};
    uint32_t maxHops{30}; //!< How far AODV searches, up to 255. Above 64 it raises the TTL.
    /** With static routing, routes lead only to these nodes. Empty for all. */
    NodeContainer destinations{};
    Ipv4Address network{"10.0.128.0"}; //!< The first address of a /17.

    /** 802.11b's. */
    static std::vector<DataRate> GetRates();
    /** The nodes need a mobility model. One that has an IPv4 stack keeps it, and its routing. */
    NetDeviceContainer Install(const NodeContainer& nodes) const;
    /** Fixes the streams of back-offs, packet errors and routing. Returns how many it took. */
    static int64_t AssignStreams(const NetDeviceContainer& devices, int64_t stream);
    static Ipv4Address GetAddress(Ptr<NetDevice> device);
    /** The rate at which a lone sender gets IP packets of this size across one hop. */
    double GetPacketsPerSecond(uint32_t packetBytes) const;
};

} // namespace ns3::wt

#endif
