#ifndef WT_ATP_STAMPER_H
#define WT_ATP_STAMPER_H

#include "ns3/ipv4-header.h"
#include "ns3/net-device.h"
#include "ns3/nstime.h"
#include "ns3/traced-value.h"
#include "ns3/wt-atp-router.h"

#include <functional>
#include <unordered_map>

namespace ns3
{
class WifiPhy;
class WifiPsdu;
class WifiTxVector;
} // namespace ns3

namespace ns3::wt
{

/**
 * Measures one device's delays for the C router, and stamps the ATP packets that leave by it. Its
 * TypeId is `ns3::wt::AtpRouter`. AtpProtocol aggregates one to each device of its node.
 */
class AtpStamper : public Object
{
  public:
    static TypeId GetTypeId();

    /** False unless the device is point-to-point, CSMA or 802.11. */
    static bool Install(Ptr<NetDevice> device);

  private:
    void Configure();
    void WatchRadio();
    void WatchWire();
    void WatchQueueDisc();
    void LeaveWireQueue(Ptr<const Packet> frame);
    void WatchStockRadio();
    void BeginStockFrame(const WifiPhy& phy, const WifiPsdu& psdu, const WifiTxVector& txVector);
    /** `frame` begins with `link`, a header that is followed by IPv4 if `carriesIpv4` says so. */
    void DepartFramed(Ptr<Packet> frame,
                      Header& link,
                      const std::function<bool()>& carriesIpv4,
                      Time waited,
                      Time unhindered);
    /** `payload` is null unless it begins with ATP's header. */
    void Depart(Ptr<Packet> payload, Time waited, Time unhindered);
    void NoteSent(Time took);

    double m_alpha{0};
    double m_eta{0};
    uint32_t m_sharingHops{0};
    Time m_epsilon;
    Time m_lapse;
    TracedValue<Time> m_qt;
    TracedValue<Time> m_tt;

    wt_atp_router m_router{};
    Time m_waitedInDisc;
    std::unordered_map<const Packet*, Time> m_waitingSince;
    Time m_departedAt;
    Time m_freeSince;      //!< When a stock radio last finished with a frame.
    Time m_servedFrom;     //!< When its present frame came to the head of the queue.
    uint32_t m_sharing{1}; //!< The packets in that frame.
};

} // namespace ns3::wt

#endif
