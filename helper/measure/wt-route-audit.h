#ifndef WT_ROUTE_AUDIT_H
#define WT_ROUTE_AUDIT_H

#include "ns3/ipv4-header.h"
#include "ns3/net-device-container.h"
#include "ns3/nstime.h"
#include "ns3/packet.h"

#include <functional>
#include <map>
#include <optional>

namespace ns3::wt
{

/**
 * Counts link failures among RadioHelper's devices, and how often a flow's data takes its old
 * route again after one. Keep it while the simulation runs.
 */
class RouteAudit : public SimpleRefCount<RouteAudit>
{
  public:
    struct Counts
    {
        uint64_t dataFailures{0};
        uint64_t ackFailures{0};
        uint64_t sameRoute{0};
        uint64_t otherRoute{0};
        uint64_t transmissions{0}; //!< Packets of any kind that a MAC was given, at every hop.
        uint64_t frames{0}; //!< On the air, of every kind. Only the compact radio counts them.
    };

    explicit RouteAudit(const NetDeviceContainer& radios);
    /** Calls `callback` with each packet of data that meets a link failure. */
    void OnDataFailure(std::function<void(Ptr<const Packet>)> callback);
    const Counts& Get() const;
    /** Forgets the counts so far, as at the end of a warm-up. */
    void Reset();

  private:
    struct Flow
    {
        std::optional<uint64_t> route;
        std::optional<Time> failedAt;
    };

    Flow& FlowOf(const Ipv4Header& header, Ptr<const Packet> payload);
    void NoteFailure(const Ipv4Header& header, Ptr<const Packet> payload, Mac48Address);
    void NoteArrival(const Ipv4Header& header, Ptr<const Packet> payload, uint32_t);
    void NoteDeparture(const Ipv4Header&, Ptr<const Packet>, uint32_t, Time);
    void NoteRoute(const Ipv4Header& header,
                   Ptr<const Packet> payload,
                   uint64_t route,
                   Time relayedAt);

    std::map<std::tuple<Ipv4Address, uint8_t, uint16_t>, Flow> m_flows;
    Counts m_counts;
    std::vector<std::function<void(Ptr<const Packet>)>> m_callbacks;
};

} // namespace ns3::wt

#endif
