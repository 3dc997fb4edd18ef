#include "wt-atp-stamper.h"

#include "wt-atp-header.h"

#include "ns3/channel.h"
#include "ns3/double.h"
#include "ns3/ethernet-header.h"
#include "ns3/ethernet-trailer.h"
#include "ns3/llc-snap-header.h"
#include "ns3/node.h"
#include "ns3/point-to-point-net-device.h"
#include "ns3/pointer.h"
#include "ns3/ppp-header.h"
#include "ns3/queue.h"
#include "ns3/simulator.h"
#include "ns3/traffic-control-layer.h"
#include "ns3/uinteger.h"
#include "ns3/wifi-net-device.h"
#include "ns3/wt-radio-link.h"

#include <utility>

namespace ns3::wt
{
namespace
{

bool
BeginsWithAtp(const Ipv4Header& header)
{
    return header.GetProtocol() == WT_ATP_IP_PROTOCOL && header.GetFragmentOffset() == 0;
}

} // namespace

NS_OBJECT_ENSURE_REGISTERED(AtpStamper);

TypeId
AtpStamper::GetTypeId()
{
    static const TypeId tid =
        TypeId("ns3::wt::AtpRouter")
            .SetParent<Object>()
            .SetGroupName("WirelessTransport")
            .AddAttribute("Alpha",
                          "Weight of the past in Qt and Tt",
                          DoubleValue(0.75),
                          MakeDoubleAccessor(&AtpStamper::m_alpha),
                          MakeDoubleChecker<double>(0, 1))
            .AddAttribute(
                "Eta",
                "Factor on a probe's delay at an idle wire, or any hop if SharingHops is 0",
                DoubleValue(3),
                MakeDoubleAccessor(&AtpStamper::m_eta),
                MakeDoubleChecker<double>(1, 1000))
            .AddAttribute("SharingHops",
                          "An idle radio's delay counts once for each radio so far, up to this",
                          UintegerValue(5),
                          MakeUintegerAccessor(&AtpStamper::m_sharingHops),
                          MakeUintegerChecker<uint32_t>(0, UINT8_MAX))
            .AddAttribute("Epsilon",
                          "A hop is idle while Qt + Tt is at most this",
                          TimeValue(MilliSeconds(30)),
                          MakeTimeAccessor(&AtpStamper::m_epsilon),
                          MakeTimeChecker(Time(), Seconds(1000)))
            .AddAttribute("Lapse",
                          "Time without a packet after which Qt and Tt begin anew",
                          TimeValue(Seconds(1)),
                          MakeTimeAccessor(&AtpStamper::m_lapse),
                          MakeTimeChecker(Time(), Seconds(1e6)))
            .AddTraceSource("Qt",
                            "The average wait in the queue",
                            MakeTraceSourceAccessor(&AtpStamper::m_qt),
                            "ns3::TracedValueCallback::Time")
            .AddTraceSource("Tt",
                            "The average time from leaving the queue until the hop is crossed",
                            MakeTraceSourceAccessor(&AtpStamper::m_tt),
                            "ns3::TracedValueCallback::Time");
    return tid;
}

bool
AtpStamper::Install(Ptr<NetDevice> device)
{
    // By name, so that the module need not link CSMA.
    const bool wire = DynamicCast<PointToPointNetDevice>(device) ||
                      device->GetInstanceTypeId().GetName() == "ns3::CsmaNetDevice";
    if (!wire && !DynamicCast<WifiNetDevice>(device) && !device->GetObject<RadioLink>())
    {
        return false;
    }
    if (!device->GetObject<AtpStamper>())
    {
        const auto stamper = CreateObject<AtpStamper>();
        device->AggregateObject(stamper);
        // Once the script has set up its queues.
        Simulator::ScheduleNow(wire                             ? &AtpStamper::WatchWire
                               : device->GetObject<RadioLink>() ? &AtpStamper::WatchRadio
                                                                : &AtpStamper::WatchStockRadio,
                               stamper);
    }
    return true;
}

void
AtpStamper::WatchRadio()
{
    Configure();
    RadioLink* link = PeekPointer(GetObject<RadioLink>());
    using Payload = Ptr<const Packet>;
    const auto depart = [this,
                         link](const Ipv4Header& ip, Payload payload, uint32_t bytes, Time waited) {
        // The radio sends this very packet, so it is changed in place.
        Depart(BeginsWithAtp(ip) ? ConstCast<Packet>(payload) : nullptr,
               waited,
               Seconds(RadioLink::GetExchangeSeconds(link->GetRate(), bytes)));
    };
    link->TraceConnectWithoutContext(
        "Departure", Callback<void, const Ipv4Header&, Payload, uint32_t, Time>(depart));
    link->TraceConnectWithoutContext(
        "Served", Callback<void, Time, Time>([this](Time, Time took) { NoteSent(took); }));
    link->TraceConnectWithoutContext("LinkFailure",
                                     Callback<void, const Ipv4Header&, Payload, Mac48Address>(
                                         [this](const Ipv4Header&, Payload, Mac48Address) {
                                             NoteSent(Simulator::Now() - m_departedAt);
                                         }));
}

void
AtpStamper::WatchQueueDisc()
{
    const auto device = GetObject<NetDevice>();
    const auto layer = device->GetNode()->GetObject<TrafficControlLayer>();
    if (const auto disc = layer ? layer->GetRootQueueDiscOnDevice(device) : nullptr)
    {
        disc->TraceConnectWithoutContext(
            "SojournTime", Callback<void, Time>([this](Time waited) { m_waitedInDisc = waited; }));
    }
}

void
AtpStamper::WatchWire()
{
    Configure();
    WatchQueueDisc();
    const auto device = GetObject<NetDevice>();
    PointerValue queue;
    device->GetAttribute("TxQueue", queue);
    using Frame = Ptr<const Packet>;
    queue.GetObject()->TraceConnectWithoutContext(
        "Enqueue", Callback<void, Frame>([this](Frame frame) {
            m_waitingSince[PeekPointer(frame)] =
                Simulator::Now() - std::exchange(m_waitedInDisc, Time());
        }));
    queue.GetObject()->TraceConnectWithoutContext("Dequeue",
                                                  MakeCallback(&AtpStamper::LeaveWireQueue, this));
    device->TraceConnectWithoutContext("PhyTxEnd", Callback<void, Frame>([this](Frame) {
                                           NoteSent(Simulator::Now() - m_departedAt);
                                       }));
}

void
AtpStamper::Configure()
{
    const bool ours = GetObject<RadioLink>() != nullptr;
    // ns-3's own radios spend time that no estimate knows of, such as that of beacons.
    const bool stock = !ours && GetObject<WifiNetDevice>();
    const wt_atp_router_config config{m_alpha,
                                      m_eta,
                                      m_epsilon.GetNanoSeconds(),
                                      m_lapse.GetNanoSeconds(),
                                      ours || stock ? m_sharingHops : 0,
                                      stock ? 0.25 : 0};
    wt_atp_router_init(&m_router, &config);
}

void
AtpStamper::LeaveWireQueue(Ptr<const Packet> frame)
{
    constexpr uint16_t PPP_IPV4 = 0x21;
    constexpr uint16_t MAX_ETHERNET_LENGTH = 1500; // above it, the field is a type
    const auto since = m_waitingSince.extract(PeekPointer(frame));
    const Time waited = since ? Simulator::Now() - since.mapped() : Time();
    DataRateValue rate;
    const auto device = GetObject<NetDevice>();
    const bool pointToPoint = device->IsPointToPoint();
    pointToPoint ? device->GetAttribute("DataRate", rate)
                 : device->GetChannel()->GetAttribute("DataRate", rate);
    const Time unhindered = rate.Get().CalculateBytesTxTime(frame->GetSize());

    // The device sends this very packet, so it is changed in place.
    const Ptr<Packet> packet = ConstCast<Packet>(frame);
    if (pointToPoint)
    {
        PppHeader ppp;
        DepartFramed(
            packet, ppp, [&ppp] { return ppp.GetProtocol() == PPP_IPV4; }, waited, unhindered);
        return;
    }
    EthernetTrailer trailer;
    EthernetHeader ethernet(false);
    packet->RemoveTrailer(trailer);
    packet->PeekHeader(ethernet);
    if (ethernet.GetLengthType() <= MAX_ETHERNET_LENGTH)
    {
        LlcSnapHeader llc;
        packet->RemoveHeader(ethernet);
        DepartFramed(
            packet,
            llc,
            [&llc] { return llc.GetType() == Ipv4L3Protocol::PROT_NUMBER; },
            waited,
            unhindered);
        packet->AddHeader(ethernet);
    }
    else
    {
        DepartFramed(
            packet,
            ethernet,
            [&ethernet] { return ethernet.GetLengthType() == Ipv4L3Protocol::PROT_NUMBER; },
            waited,
            unhindered);
    }
    trailer.EnableFcs(Node::ChecksumEnabled());
    trailer.CalcFcs(packet);
    packet->AddTrailer(trailer);
}

void
AtpStamper::DepartFramed(Ptr<Packet> frame,
                         Header& link,
                         const std::function<bool()>& carriesIpv4,
                         Time waited,
                         Time unhindered)
{
    frame->PeekHeader(link);
    if (!carriesIpv4())
    {
        Depart(nullptr, waited, unhindered);
        return;
    }
    Ipv4Header ip;
    frame->RemoveHeader(link);
    frame->RemoveHeader(ip);
    Depart(BeginsWithAtp(ip) ? frame : nullptr, waited, unhindered);
    if (Node::ChecksumEnabled())
    {
        ip.EnableChecksum();
    }
    frame->AddHeader(ip);
    frame->AddHeader(link);
}

void
AtpStamper::Depart(Ptr<Packet> payload, Time waited, Time unhindered)
{
    m_departedAt = Simulator::Now();
    AtpHeader header;
    if (payload)
    {
        payload->PeekHeader(header);
    }
    const auto before = std::pair(header.fields.delay, header.fields.radio_hops);
    const wt_atp_departure departure{
        m_departedAt.GetNanoSeconds(), waited.GetNanoSeconds(), unhindered.GetNanoSeconds()};
    wt_atp_router_on_departure(&m_router, &departure, header.valid ? &header.fields : nullptr);
    if (std::pair(header.fields.delay, header.fields.radio_hops) != before)
    {
        AtpHeader old;
        payload->RemoveHeader(old);
        payload->AddHeader(header);
    }
    m_qt = Seconds(m_router.qt_s);
}

void
AtpStamper::NoteSent(Time took)
{
    wt_atp_router_on_sent(&m_router, Simulator::Now().GetNanoSeconds(), took.GetNanoSeconds());
    m_tt = Seconds(m_router.tt_s);
}

} // namespace ns3::wt
