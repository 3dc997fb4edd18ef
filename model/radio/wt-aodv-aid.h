#ifndef WT_AODV_AID_H
#define WT_AODV_AID_H

#include "wt-radio-link.h"

#include <optional>
#include <unordered_map>

namespace ns3::wt
{

/**
 * Works around four faults of ns-3's AODV, from outside. It loses segments that wait for a route,
 * misses some broken links, sends route errors to the wrong neighbour, and leaves reverse routes
 * invalid. RadioHelper aggregates one to each device.
 */
class AodvAid : public Object
{
  public:
    static TypeId GetTypeId();

    /** The device needs its RadioLink and its address, and its node AODV. */
    void Attach(Ptr<NetDevice> device);

  private:
    void DoDispose() override;
    bool LoopBack(Ptr<NetDevice> device,
                  Ptr<const Packet> packet,
                  uint16_t type,
                  const Address& from);
    void NoteLinkFailure(const Ipv4Header& header, Ptr<const Packet>, Mac48Address nextHop);
    void BreakRoute(const Ipv4Header& lost, Mac48Address nextHop);
    void NoteIpDrop(const Ipv4Header& header,
                    Ptr<const Packet>,
                    Ipv4L3Protocol::DropReason reason,
                    Ptr<Ipv4>,
                    uint32_t);
    void AnnounceLoss(Ipv4Address destination);
    std::optional<Ipv4Address> FindGateway(Ipv4Address destination) const;
    void NoteDelivery(const Ipv4Header& header, Ptr<const Packet> packet, uint32_t);
    void RestoreReverseRoute(Ipv4Address neighbour, Ptr<Packet> request);
    /** Hands AODV a message as if from `neighbour`. It does not cross the air. */
    void Tell(Ptr<Packet> message, Ipv4Address neighbour);

    Ptr<Ipv4L3Protocol> m_ip;
    Ptr<Ipv4Interface> m_interface;
    Ipv4Address m_address;
    std::unordered_map<uint32_t, uint32_t> m_latestRequests; //!< Their ids, by originator.
};

} // namespace ns3::wt

#endif
