#include "wt-aodv-aid.h"

#include "ns3/aodv-packet.h"
#include "ns3/aodv-routing-protocol.h"
#include "ns3/arp-cache.h"
#include "ns3/ipv4-interface.h"
#include "ns3/ipv4-route.h"
#include "ns3/ipv6-l3-protocol.h"
#include "ns3/udp-header.h"
#include "ns3/udp-l4-protocol.h"

#include <memory>

namespace ns3::wt
{
namespace
{

/** The same IP packet with the same tags, under a new uid. */
Ptr<Packet>
Renumber(Ptr<const Packet> packet)
{
    const Ptr<Packet> payload = packet->Copy();
    Ipv4Header header;
    payload->RemoveHeader(header);
    if (Node::ChecksumEnabled())
    {
        header.EnableChecksum();
    }
    const auto renumbered = Create<Packet>();
    renumbered->AddHeader(header);
    renumbered->AddAtEnd(payload);
    for (PacketTagIterator tags = packet->GetPacketTagIterator(); tags.HasNext();)
    {
        const PacketTagIterator::Item item = tags.Next();
        if (item.GetTypeId().HasConstructor())
        {
            const std::unique_ptr<ObjectBase> made(item.GetTypeId().GetConstructor()());
            Tag& tag = dynamic_cast<Tag&>(*made);
            item.GetTag(tag);
            renumbered->AddPacketTag(tag);
        }
    }
    return renumbered;
}

Ptr<Packet>
MakeRouteError(std::initializer_list<Ipv4Address> destinations)
{
    aodv::RerrHeader error;
    for (const Ipv4Address destination : destinations)
    {
        error.AddUnDestination(destination, 0); // ns-3 does not read the sequence number
    }
    const auto message = Create<Packet>();
    message->AddHeader(error);
    message->AddHeader(aodv::TypeHeader(aodv::AODVTYPE_RERR));
    return message;
}

} // namespace

NS_OBJECT_ENSURE_REGISTERED(AodvAid);

TypeId
AodvAid::GetTypeId()
{
    static const TypeId tid =
        TypeId("ns3::wt::AodvAid").SetParent<Object>().SetGroupName("WirelessTransport");
    return tid;
}

void
AodvAid::Attach(Ptr<NetDevice> device)
{
    device->AggregateObject(this);
    m_ip = device->GetNode()->GetObject<Ipv4L3Protocol>();
    m_interface = m_ip->GetInterface(m_ip->GetInterfaceForDevice(device));
    m_address = m_interface->GetAddress(0).GetLocal();
    GetObject<RadioLink>()->TraceConnectWithoutContext(
        "LinkFailure", MakeCallback(&AodvAid::NoteLinkFailure, this));
    m_ip->TraceConnectWithoutContext("Drop", MakeCallback(&AodvAid::NoteIpDrop, this));
    m_ip->GetNetDevice(0)->SetReceiveCallback(MakeCallback(&AodvAid::LoopBack, this));
    m_ip->TraceConnectWithoutContext("LocalDeliver", MakeCallback(&AodvAid::NoteDelivery, this));
}

void
AodvAid::DoDispose()
{
    m_ip = nullptr;
    m_interface = nullptr;
    Object::DoDispose();
}

// Packets reach AODV's queue through the loopback. It silently drops one whose uid it holds
// already, and all the segments that are cut from one write share a uid.
bool
AodvAid::LoopBack(Ptr<NetDevice> device,
                  Ptr<const Packet> packet,
                  uint16_t type,
                  const Address& from)
{
    if (type == Ipv4L3Protocol::PROT_NUMBER)
    {
        m_ip->Receive(device, Renumber(packet), type, from, from, NetDevice::PACKET_HOST);
    }
    else if (const auto ip6 = m_ip->GetObject<Ipv6L3Protocol>())
    {
        ip6->Receive(device, packet, type, from, from, NetDevice::PACKET_HOST);
    }
    return true;
}

void
AodvAid::NoteLinkFailure(const Ipv4Header& header,
                         Ptr<const Packet> /* payload */,
                         Mac48Address nextHop)
{
    GetObject<RadioLink>()->GetQueue()->Purge(nextHop);
    Simulator::ScheduleNow(&AodvAid::BreakRoute, this, header, nextHop);
}

// AODV ignores the failure of a next hop that it does not list as a neighbour, and a source lists
// none before a packet has come back. It would then use the dead route for as long as it sends.
void
AodvAid::BreakRoute(const Ipv4Header& lost, Mac48Address nextHop)
{
    if (const auto gateway = FindGateway(lost.GetDestination()))
    {
        const ArpCache::Entry* entry = m_interface->GetArpCache()->Lookup(*gateway);
        if (!entry || entry->GetMacAddress() != Address(nextHop))
        {
            return; // it has another route already
        }
        Tell(MakeRouteError({lost.GetDestination(), *gateway}), *gateway);
    }
    if (lost.GetSource() != m_address)
    {
        AnnounceLoss(lost.GetDestination());
    }
}

void
AodvAid::NoteIpDrop(const Ipv4Header& header,
                    Ptr<const Packet>,
                    Ipv4L3Protocol::DropReason reason,
                    Ptr<Ipv4>,
                    uint32_t)
{
    if (reason == Ipv4L3Protocol::DROP_NO_ROUTE && header.GetSource() != m_address)
    {
        AnnounceLoss(header.GetDestination());
    }
}

// AODV sends its route error back along the reverse route. Where that differs from the way that
// the packet came, the neighbour that sent it never learns, and keeps sending into the hole.
void
AodvAid::AnnounceLoss(Ipv4Address destination)
{
    const Ptr<Packet> message = MakeRouteError({destination});
    SocketIpTtlTag ttl;
    ttl.SetTtl(1);
    message->AddPacketTag(ttl);
    const uint16_t port = aodv::RoutingProtocol::AODV_PORT;
    m_ip->GetObject<UdpL4Protocol>()->Send(
        message, m_address, m_interface->GetAddress(0).GetBroadcast(), port, port);
}

std::optional<Ipv4Address>
AodvAid::FindGateway(Ipv4Address destination) const
{
    Ipv4Header header;
    header.SetDestination(destination);
    Socket::SocketErrno error{};
    const auto route =
        m_ip->GetRoutingProtocol()->RouteOutput(Create<Packet>(), header, nullptr, error);
    return route && !route->GetGateway().IsLocalhost() ? std::optional(route->GetGateway())
                                                       : std::nullopt;
}

void
AodvAid::NoteDelivery(const Ipv4Header& header, Ptr<const Packet> packet, uint32_t /* interface */)
{
    if (header.GetProtocol() != UdpL4Protocol::PROT_NUMBER || !IsRoutingPacket(header, packet))
    {
        return;
    }
    const Ptr<Packet> message = packet->Copy();
    message->RemoveAtStart(UdpHeader().GetSerializedSize());
    aodv::TypeHeader type;
    message->RemoveHeader(type);
    if (type.Get() == aodv::AODVTYPE_RREQ)
    {
        RestoreReverseRoute(header.GetSource(), message);
    }
}

// AODV updates an invalid route from a request, but leaves it invalid (against RFC 3561, 6.5), so
// that each break would cost a second flood for the ACKs. A reply does make a route valid.
void
AodvAid::RestoreReverseRoute(Ipv4Address neighbour, Ptr<Packet> request)
{
    aodv::RreqHeader heard;
    request->PeekHeader(heard);
    uint32_t& latest = m_latestRequests[heard.GetOrigin().Get()];
    if (heard.GetId() <= latest || heard.GetOrigin() == m_address)
    {
        return;
    }
    latest = heard.GetId();
    if (FindGateway(heard.GetOrigin()))
    {
        return;
    }
    const Time lifetime = Seconds(6); // ns-2's
    const auto message = Create<Packet>();
    message->AddHeader(aodv::RrepHeader(
        0, heard.GetHopCount(), heard.GetOrigin(), heard.GetOriginSeqno(), m_address, lifetime));
    message->AddHeader(aodv::TypeHeader(aodv::AODVTYPE_RREP));
    Tell(message, neighbour);
}

void
AodvAid::Tell(Ptr<Packet> message, Ipv4Address neighbour)
{
    UdpHeader udp;
    udp.SetSourcePort(aodv::RoutingProtocol::AODV_PORT);
    udp.SetDestinationPort(aodv::RoutingProtocol::AODV_PORT);
    if (Node::ChecksumEnabled())
    {
        udp.EnableChecksums();
        udp.InitializeChecksum(neighbour, m_address, UdpL4Protocol::PROT_NUMBER);
    }
    message->AddHeader(udp);
    Ipv4Header ip;
    ip.SetSource(neighbour);
    ip.SetDestination(m_address);
    ip.SetTtl(1);
    m_ip->GetProtocol(UdpL4Protocol::PROT_NUMBER)->Receive(message, ip, m_interface);
}

} // namespace ns3::wt
