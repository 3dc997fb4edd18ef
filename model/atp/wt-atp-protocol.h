#ifndef WT_ATP_PROTOCOL_H
#define WT_ATP_PROTOCOL_H

#include "wt-atp-header.h"

#include "ns3/ip-l4-protocol.h"
#include "ns3/ipv4-end-point-demux.h"
#include "ns3/node.h"
#include "ns3/socket.h"

#include <map>
#include <optional>

namespace ns3::wt
{

class AtpSocket;

/** ATP under IPv4, as protocol 253: its ports, and a stamper on each of the node's devices. */
class AtpProtocol : public IpL4Protocol
{
  public:
    static TypeId GetTypeId();
    /** Does nothing if the node has it. Devices that are added later stamp too. */
    static void Install(Ptr<Node> node);

    Ipv4EndPointDemux& GetPorts();
    /** The socket gets the packets for `end`, and is kept alive until that is freed. */
    void Occupy(Ipv4EndPoint* end, Ptr<AtpSocket> socket);
    void Free(Ipv4EndPoint* end);
    /** Our address towards `remote`, if there is a route or one may be found. */
    std::optional<Ipv4Address> FindSource(Ipv4Address remote, Ptr<NetDevice> device) const;
    void Send(Ptr<Packet> payload,
              const AtpHeader& header,
              Ipv4Address from,
              Ipv4Address to,
              Ptr<NetDevice> device) const;
    /** Answers a sender's packet with a reset. */
    void Refuse(const AtpHeader& header, const Ipv4Header& ip) const;

    int GetProtocolNumber() const override;
    RxStatus Receive(Ptr<Packet> packet, const Ipv4Header& ip, Ptr<Ipv4Interface> via) override;
    RxStatus Receive(Ptr<Packet>, const Ipv6Header&, Ptr<Ipv6Interface>) override;
    using IpL4Protocol::ReceiveIcmp;
    void ReceiveIcmp(Ipv4Address reporter,
                     uint8_t ttl,
                     uint8_t type,
                     uint8_t code,
                     uint32_t info,
                     Ipv4Address source,
                     Ipv4Address destination,
                     const uint8_t payload[8]) override;
    void SetDownTarget(DownTargetCallback target) override;
    void SetDownTarget6(DownTargetCallback6) override;
    DownTargetCallback GetDownTarget() const override;
    DownTargetCallback6 GetDownTarget6() const override;

  private:
    void DoDispose() override;
    Ptr<Ipv4Route> FindRoute(Ptr<Packet> packet, Ipv4Address to, Ptr<NetDevice> device) const;

    Ipv4EndPointDemux m_ports;
    std::map<Ipv4EndPoint*, Ptr<Socket>> m_sockets;
    DownTargetCallback m_down;
};

} // namespace ns3::wt

#endif
