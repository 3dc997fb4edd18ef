#include "wt-atp-protocol.h"

#include "wt-atp-socket.h"
#include "wt-atp-stamper.h"

#include "ns3/icmpv4.h"
#include "ns3/ipv4-end-point.h"
#include "ns3/ipv4-interface.h"
#include "ns3/ipv4-route.h"
#include "ns3/ipv4-routing-protocol.h"
#include "ns3/loopback-net-device.h"
#include "ns3/node-list.h"
#include "ns3/simulator.h"
#include "ns3/wt-feedback.h"
#include "ns3/wt-warning.h"

#include <utility>

namespace ns3::wt
{
namespace
{

void
AddStampers(Ptr<Node> node, bool warn)
{
    for (uint32_t i = 0; i < node->GetNDevices(); i++)
    {
        const Ptr<NetDevice> device = node->GetDevice(i);
        if (!AtpStamper::Install(device) && warn && !DynamicCast<LoopbackNetDevice>(device))
        {
            Warn("ATP measures no delay at a " + device->GetInstanceTypeId().GetName() +
                 ", so its rate is wrong there; use a point-to-point, CSMA or 802.11 device");
        }
    }
}

/** FlowMonitor cannot be asked for. Its probe's tag gets a TypeId when the probe first sees a
 * packet. */
void
WarnOfFlowMonitor()
{
    TypeId tag;
    if (TypeId::LookupByNameFailSafe("ns3::Ipv4FlowProbeTag", &tag))
    {
        Warn("FlowMonitor counts only TCP and UDP, so it shows no flow of atp; measure those with "
             "wt::BulkFlow or PacketSink");
    }
}

void
WatchBareRouters()
{
    const auto warn = [](const Ipv4Header& header, Ptr<const Packet>, uint32_t) {
        if (header.GetProtocol() == WT_ATP_IP_PROTOCOL)
        {
            Warn("atp crosses a node that does not stamp its delay, so its rate may be too high; "
                 "call wt::TransportHelper(\"atp\").Install on every node on the way");
        }
    };
    for (auto node = NodeList::Begin(); node != NodeList::End(); ++node)
    {
        const auto ip = (*node)->GetObject<Ipv4>();
        if (ip && !(*node)->GetObject<AtpProtocol>())
        {
            ip->TraceConnectWithoutContext(
                "UnicastForward",
                Callback<void, const Ipv4Header&, Ptr<const Packet>, uint32_t>(warn));
        }
    }
}

} // namespace

NS_OBJECT_ENSURE_REGISTERED(AtpProtocol);

TypeId
AtpProtocol::GetTypeId()
{
    static const TypeId tid =
        TypeId("ns3::wt::AtpProtocol").SetParent<IpL4Protocol>().SetGroupName("WirelessTransport");
    return tid;
}

void
AtpProtocol::Install(Ptr<Node> node)
{
    if (node->GetObject<AtpProtocol>())
    {
        return;
    }
    const auto protocol = CreateObject<AtpProtocol>();
    node->AggregateObject(protocol);
    const auto ip = node->GetObject<Ipv4>();
    NS_ABORT_MSG_UNLESS(ip, "ATP needs IPv4 on node " << node->GetId());
    ip->Insert(protocol);
    protocol->SetDownTarget(MakeCallback(&Ipv4::Send, PeekPointer(ip)));
    AddStampers(node, false);
    Simulator::ScheduleNow(&AddStampers, node, true);

    static bool watching = false; // in this simulation
    if (!std::exchange(watching, true))
    {
        Simulator::ScheduleNow(&WatchBareRouters);
        Simulator::ScheduleDestroy([] { watching = false; });
    }
}

Ipv4EndPointDemux&
AtpProtocol::GetPorts()
{
    return m_ports;
}

void
AtpProtocol::Occupy(Ipv4EndPoint* end, Ptr<AtpSocket> socket)
{
    m_sockets[end] = socket;
}

void
AtpProtocol::Free(Ipv4EndPoint* end)
{
    m_ports.DeAllocate(end);
    m_sockets.erase(end);
}

void
AtpProtocol::DoDispose()
{
    for (const auto& [end, socket] : std::exchange(m_sockets, {}))
    {
        socket->Dispose();
    }
    m_down.Nullify();
    IpL4Protocol::DoDispose();
}

Ptr<Ipv4Route>
AtpProtocol::FindRoute(Ptr<Packet> packet, Ipv4Address to, Ptr<NetDevice> device) const
{
    Ipv4Header header;
    header.SetDestination(to);
    header.SetProtocol(WT_ATP_IP_PROTOCOL);
    Socket::SocketErrno error{};
    return GetObject<Ipv4>()->GetRoutingProtocol()->RouteOutput(packet, header, device, error);
}

std::optional<Ipv4Address>
AtpProtocol::FindSource(Ipv4Address remote, Ptr<NetDevice> device) const
{
    const Ptr<Ipv4Route> route = FindRoute(nullptr, remote, device);
    return route ? std::optional(route->GetSource()) : std::nullopt;
}

void
AtpProtocol::Send(Ptr<Packet> payload,
                  const AtpHeader& header,
                  Ipv4Address from,
                  Ipv4Address to,
                  Ptr<NetDevice> device) const
{
    if (!wt_atp_is_forward(&header.fields))
    {
        MarkAsFeedback(payload);
    }
    payload->AddHeader(header);
    m_down(payload, from, to, WT_ATP_IP_PROTOCOL, FindRoute(payload, to, device));
    if (header.fields.kind == WT_ATP_OPEN)
    {
        WarnOfFlowMonitor();
    }
}

void
AtpProtocol::Refuse(const AtpHeader& header, const Ipv4Header& ip) const
{
    if (wt_atp_is_forward(&header.fields))
    {
        AtpHeader reset;
        reset.fields.source_port = header.fields.destination_port;
        reset.fields.destination_port = header.fields.source_port;
        reset.fields.kind = WT_ATP_RESET;
        Send(Create<Packet>(), reset, ip.GetDestination(), ip.GetSource(), nullptr);
    }
}

int
AtpProtocol::GetProtocolNumber() const
{
    return WT_ATP_IP_PROTOCOL;
}

IpL4Protocol::RxStatus
AtpProtocol::Receive(Ptr<Packet> packet, const Ipv4Header& ip, Ptr<Ipv4Interface> via)
{
    AtpHeader header;
    packet->PeekHeader(header);
    if (!header.valid)
    {
        return RX_CSUM_FAILED;
    }
    const auto ends = m_ports.Lookup(ip.GetDestination(),
                                     header.fields.destination_port,
                                     ip.GetSource(),
                                     header.fields.source_port,
                                     via);
    if (ends.empty())
    {
        Refuse(header, ip);
        return RX_ENDPOINT_CLOSED;
    }
    packet->RemoveHeader(header);
    StaticCast<AtpSocket>(m_sockets.at(ends.front()))->Receive(header, packet, ip);
    return RX_OK;
}

IpL4Protocol::RxStatus
AtpProtocol::Receive(Ptr<Packet>, const Ipv6Header&, Ptr<Ipv6Interface>)
{
    return RX_ENDPOINT_UNREACH;
}

void
AtpProtocol::ReceiveIcmp(Ipv4Address /* reporter */,
                         uint8_t /* ttl */,
                         uint8_t type,
                         uint8_t code,
                         uint32_t /* info */,
                         Ipv4Address source,
                         Ipv4Address destination,
                         const uint8_t payload[8])
{
    if (type != Icmpv4Header::ICMPV4_DEST_UNREACH ||
        code > Icmpv4DestinationUnreachable::ICMPV4_HOST_UNREACHABLE)
    {
        return;
    }
    const auto port = [payload](size_t at) {
        return static_cast<uint16_t>(256 * payload[at] + payload[at + 1]);
    };
    for (const auto& [end, socket] : m_sockets)
    {
        if (end->GetLocalAddress() == source && end->GetLocalPort() == port(0) &&
            end->GetPeerAddress() == destination && end->GetPeerPort() == port(2))
        {
            StaticCast<AtpSocket>(socket)->NotifyLinkFailure();
            return;
        }
    }
}

void
AtpProtocol::SetDownTarget(DownTargetCallback target)
{
    m_down = target;
}

void
AtpProtocol::SetDownTarget6(DownTargetCallback6 /* target */)
{
}

IpL4Protocol::DownTargetCallback
AtpProtocol::GetDownTarget() const
{
    return m_down;
}

IpL4Protocol::DownTargetCallback6
AtpProtocol::GetDownTarget6() const
{
    return {};
}

} // namespace ns3::wt
