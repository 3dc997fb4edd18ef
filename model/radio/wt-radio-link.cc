#include "wt-radio-link.h"

#include "wt-retry-manager.h"

#include "ns3/ipv4-queue-disc-item.h"
#include "ns3/ipv6-l3-protocol.h"
#include "ns3/llc-snap-header.h"
#include "ns3/simulator.h"
#include "ns3/tcp-l4-protocol.h"
#include "ns3/traffic-control-layer.h"
#include "ns3/uinteger.h"
#include "ns3/wifi-mac.h"
#include "ns3/wifi-mpdu.h"
#include "ns3/wifi-net-device.h"
#include "ns3/wt-feedback.h"
#include "ns3/wt-warning.h"

namespace ns3::wt
{

NS_OBJECT_ENSURE_REGISTERED(RadioLink);

TypeId
RadioLink::GetTypeId()
{
    static const TypeId tid =
        TypeId("ns3::wt::RadioLink")
            .SetParent<Object>()
            .SetGroupName("WirelessTransport")
            .AddTraceSource("Drop",
                            "This node has lost a packet that is not a routing packet",
                            MakeTraceSourceAccessor(&RadioLink::m_dropTrace),
                            "ns3::wt::RadioLink::DropCallback")
            .AddTraceSource("LinkFailure",
                            "The MAC has given up on a packet of any kind",
                            MakeTraceSourceAccessor(&RadioLink::m_failureTrace),
                            "ns3::wt::RadioLink::FailureCallback")
            .AddTraceSource("Served",
                            "A packet is acknowledged: its time in the queue, and in the MAC",
                            MakeTraceSourceAccessor(&RadioLink::m_servedTrace),
                            "ns3::wt::RadioLink::ServedCallback")
            .AddTraceSource("Departure",
                            "A packet of any kind leaves the queue for the MAC",
                            MakeTraceSourceAccessor(&RadioLink::m_departureTrace),
                            "ns3::wt::RadioLink::DepartureCallback")
            .AddTraceSource("Stranded",
                            "On the compact radio: a packet waited for a next hop that has failed",
                            MakeTraceSourceAccessor(&RadioLink::m_strandedTrace),
                            "ns3::wt::RadioLink::StrandedCallback")
            .AddTraceSource("Arrival",
                            "On the compact radio: a packet has crossed its last hop",
                            MakeTraceSourceAccessor(&RadioLink::m_arrivalTrace),
                            "ns3::wt::RadioLink::ArrivalCallback");
    return tid;
}

bool
RadioLink::IsReverse(Ptr<const Packet> payload)
{
    Ipv4Header tcp;
    tcp.SetProtocol(TcpL4Protocol::PROT_NUMBER);
    return IsFeedback(Ipv4Header(), payload) || IsFeedback(tcp, payload);
}

double
RadioLink::GetExchangeSeconds(DataRate rate, uint32_t packetBytes)
{
    constexpr double FRAMING_BYTES = 36;
    // DIFS, the mean back-off, the data's preamble, SIFS and the ACK; then RTS, CTS and two SIFS.
    constexpr double BASIC_US = 50 + 310 + 192 + 10 + 304;
    constexpr double CLEARING_US = 352 + 304 + 20;
    static const TypeId manager = WifiRemoteStationManager::GetTypeId();
    TypeId::AttributeInformation threshold;
    manager.LookupAttributeByName("RtsCtsThreshold", &threshold);
    const bool cleared = threshold.initialValue == threshold.originalInitialValue ||
                         packetBytes + FRAMING_BYTES >
                             DynamicCast<const UintegerValue>(threshold.initialValue)->Get();
    return (BASIC_US + (cleared ? CLEARING_US : 0)) * 1e-6 +
           8 * (packetBytes + FRAMING_BYTES) / static_cast<double>(rate.GetBitRate());
}

void
RadioLink::Attach(Ptr<WifiNetDevice> device, Ptr<InterfaceQueue> queue, DataRate rate)
{
    m_rate = rate;
    device->AggregateObject(this);
    m_manager = PeekPointer(DynamicCast<RetryManager>(device->GetRemoteStationManager()));
    m_queue = queue;
    queue->TraceConnectWithoutContext("Departure", MakeCallback(&RadioLink::NoteDeparture, this));
    for (const char* source : {"DropBeforeEnqueue", "DropAfterDequeue"})
    {
        queue->TraceConnectWithoutContext(source, MakeCallback(&RadioLink::NoteQueueDrop, this));
    }

    using Mpdu = Ptr<const WifiMpdu>;
    device->GetMac()->TraceConnectWithoutContext("AckedMpdu",
                                                 MakeCallback(&RadioLink::NoteAcknowledged, this));
    device->GetMac()->TraceConnectWithoutContext(
        "DroppedMpdu",
        Callback<void, WifiMacDropReason, Mpdu>([this](WifiMacDropReason why, Mpdu mpdu) {
            if (why == WIFI_MAC_DROP_REACHED_RETRY_LIMIT)
            {
                NoteRetryLimit(mpdu);
            }
        }));

    using Ip = Ipv4L3Protocol;
    device->GetNode()->GetObject<Ip>()->TraceConnectWithoutContext(
        "Drop",
        Callback<void, const Ipv4Header&, Ptr<const Packet>, Ip::DropReason, Ptr<Ipv4>, uint32_t>(
            [this](const Ipv4Header& header,
                   Ptr<const Packet> payload,
                   Ip::DropReason why,
                   Ptr<Ipv4>,
                   uint32_t) {
                if (why == Ip::DROP_NO_ROUTE || why == Ip::DROP_ROUTE_ERROR ||
                    why == Ip::DROP_TTL_EXPIRED)
                {
                    ReportDrop(header, payload, Cause::NO_ROUTE);
                }
            }));
}

void
RadioLink::AttachBelowIp(Ptr<NetDevice> device, DataRate rate)
{
    m_rate = rate;
    device->AggregateObject(this);
}

void
RadioLink::ReportDeparture(const Ipv4Header& header,
                           Ptr<const Packet> payload,
                           uint32_t bytes,
                           Time waited)
{
    m_departureTrace(header, payload, bytes, waited);
}

void
RadioLink::ReportServed(Time waited, Time served)
{
    m_servedTrace(waited, served);
}

void
RadioLink::ReportFailure(const Ipv4Header& header, Ptr<const Packet> payload, Mac48Address nextHop)
{
    m_failureTrace(header, payload, nextHop);
}

void
RadioLink::ReportStranded(const Ipv4Header& header, Ptr<const Packet> payload)
{
    m_strandedTrace(header, payload);
}

void
RadioLink::ReportArrival(const Ipv4Header& header,
                         Ptr<const Packet> payload,
                         uint64_t route,
                         Time relayedAt)
{
    m_arrivalTrace(header, payload, route, relayedAt);
}

void
RadioLink::SetLoss(double dataLoss, double ackLoss)
{
    NS_ABORT_MSG_IF(!m_queue && GetObject<NetDevice>(),
                    "The compact radio takes its error rates from RadioHelper");
    NS_ABORT_MSG_UNLESS(dataLoss >= 0 && dataLoss <= 1 && ackLoss >= 0 && ackLoss <= 1,
                        "A packet error rate lies from 0 to 1");
    m_dataLoss = dataLoss;
    m_ackLoss = ackLoss;
    if (dataLoss > 0 || ackLoss > 0)
    {
        GetObject<NetDevice>()->SetReceiveCallback(MakeCallback(&RadioLink::Receive, this));
    }
}

int64_t
RadioLink::AssignStreams(int64_t stream)
{
    m_random->SetStream(stream);
    return 1;
}

DataRate
RadioLink::GetRate() const
{
    return m_rate;
}

Ptr<InterfaceQueue>
RadioLink::GetQueue() const
{
    return m_queue;
}

void
RadioLink::DoDispose()
{
    m_queue = nullptr;
    Object::DoDispose();
}

void
RadioLink::NoteDeparture(Ptr<const QueueDiscItem> item)
{
    m_manager->Introduce(Mac48Address::ConvertFrom(item->GetAddress()));
    m_departedAt = Simulator::Now();
    m_waited = m_departedAt - item->GetTimeStamp();
    const auto ip = DynamicCast<const Ipv4QueueDiscItem>(item);
    m_departureTrace(
        ip ? ip->GetHeader() : Ipv4Header(), item->GetPacket(), item->GetSize(), m_waited);
}

void
RadioLink::NoteAcknowledged(Ptr<const WifiMpdu> /* mpdu */)
{
    m_servedTrace(m_waited, Simulator::Now() - m_departedAt);
}

void
RadioLink::NoteQueueDrop(Ptr<const QueueDiscItem> item, const char* reason)
{
    if (const auto ip = DynamicCast<const Ipv4QueueDiscItem>(item))
    {
        const bool full = std::string_view(reason) == InterfaceQueue::FULL;
        ReportDrop(ip->GetHeader(), ip->GetPacket(), full ? Cause::QUEUE : Cause::NO_ROUTE);
    }
}

void
RadioLink::NoteRetryLimit(Ptr<const WifiMpdu> mpdu)
{
    const Ptr<Packet> payload = mpdu->GetPacket()->Copy();
    LlcSnapHeader llc;
    payload->RemoveHeader(llc);
    if (llc.GetType() == Ipv4L3Protocol::PROT_NUMBER)
    {
        Ipv4Header header;
        payload->RemoveHeader(header);
        ReportDrop(header, payload, Cause::RETRY_LIMIT);
        m_failureTrace(header, payload, mpdu->GetHeader().GetAddr1());
    }
}

void
RadioLink::ReportDrop(const Ipv4Header& header, Ptr<const Packet> payload, Cause cause)
{
    if (!IsRoutingPacket(header, payload))
    {
        m_dropTrace(header, payload, cause);
    }
}

bool
RadioLink::Receive(Ptr<NetDevice> device,
                   Ptr<const Packet> packet,
                   uint16_t type,
                   const Address& from)
{
    if (type == Ipv4L3Protocol::PROT_NUMBER)
    {
        const Ptr<Packet> payload = packet->Copy();
        Ipv4Header header;
        payload->RemoveHeader(header);
        if (!IsRoutingPacket(header, payload) &&
            m_random->GetValue(0, 1) < (IsFeedback(header, payload) ? m_ackLoss : m_dataLoss))
        {
            m_dropTrace(header, payload, Cause::CHANNEL_ERROR);
            return true;
        }
    }
    else if (type == Ipv6L3Protocol::PROT_NUMBER)
    {
        Warn("RadioHelper's loss and ackLoss have no effect on IPv6; use IPv4");
    }
    device->GetNode()->GetObject<TrafficControlLayer>()->Receive(
        device, packet, type, from, device->GetAddress(), NetDevice::PACKET_HOST);
    return true;
}

} // namespace ns3::wt
