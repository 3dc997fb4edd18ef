#include "wt-flows.h"

#include "ns3/bulk-send-application.h"
#include "ns3/double.h"
#include "ns3/object-factory.h"
#include "ns3/pointer.h"
#include "ns3/simulator.h"
#include "ns3/udp-socket-factory.h"
#include "ns3/uinteger.h"

#include <cmath>

namespace ns3::wt
{
namespace
{

/** Large writes keep a full send buffer cheap. */
constexpr uint64_t SEGMENTS_PER_WRITE = 64;

} // namespace

BulkFlow::BulkFlow(const TransportHelper& transport, const Path& path, Time start, uint64_t bytes)
    : TransportFlow(
          transport,
          path,
          start,
          bytes,
          CreateObjectWithAttributes<BulkSendApplication>("MaxBytes", UintegerValue(bytes)))
{
}

Ptr<Socket>
BulkFlow::Prepare(Ptr<Application> source)
{
    const Ptr<Socket> socket = DynamicCast<BulkSendApplication>(source)->GetSocket();
    const uint64_t segment = GetSegmentSize(socket);
    const uint64_t buffer = socket->GetTxAvailable();
    const uint64_t segments = std::clamp<uint64_t>(buffer / segment / 16, 1, SEGMENTS_PER_WRITE);
    source->SetAttribute("SendSize", UintegerValue(segments * segment));
    return socket;
}

UdpFlow::UdpFlow(
    const Path& path, uint32_t packetBytes, double packetsPerSecond, Time start, Time stop)
    // By name: UdpClient's size depends on NS3_LOG_ENABLE, which Debian's library has and we lack.
    : m_source(ObjectFactory("ns3::UdpClient").Create<UdpClient>())
{
    NS_ABORT_MSG_UNLESS(packetBytes >= MIN_PACKET_BYTES && packetsPerSecond > 0,
                        "UDP needs a rate above 0 and packets of " << MIN_PACKET_BYTES
                                                                   << " bytes or more");
    m_sink = InstallSink(path, UdpSocketFactory::GetTypeId());
    m_source->SetRemote(AddressOf(path, m_sink));
    m_source->SetAttribute("MaxPackets", UintegerValue(UINT32_MAX));
    m_source->SetAttribute("PacketSize", UintegerValue(packetBytes - HEADER_BYTES));
    m_source->SetAttribute("Interval", TimeValue(Seconds(1 / packetsPerSecond)));
    m_source->SetStartTime(start - Simulator::Now());
    m_source->SetStopTime(stop.IsZero() ? stop : stop - Simulator::Now());
    path.sender->AddApplication(m_source);
}

void
UdpFlow::Reset()
{
    m_sentInWarmUp = m_source->GetTotalTx();
    m_deliveredInWarmUp = m_sink->GetTotalRx();
}

uint64_t
UdpFlow::GetSentBytes() const
{
    return m_source->GetTotalTx() - m_sentInWarmUp;
}

uint64_t
UdpFlow::GetDeliveredBytes() const
{
    return m_sink->GetTotalRx() - m_deliveredInWarmUp;
}

OnOffFlow::OnOffFlow(
    const Path& path, uint32_t packetBytes, DataRate rate, Time meanOn, Time meanOff)
    : m_source(ObjectFactory("ns3::OnOffApplication").Create<OnOffApplication>())
{
    NS_ABORT_MSG_UNLESS(packetBytes > UdpFlow::HEADER_BYTES && rate > 0 &&
                            meanOn.IsStrictlyPositive() && meanOff.IsPositive(),
                        "On/off traffic needs a payload, a rate and a time on above 0");
    const uint32_t payload = packetBytes - UdpFlow::HEADER_BYTES;
    m_sink = InstallSink(path, UdpSocketFactory::GetTypeId());
    m_source->SetAttribute("Remote", AddressValue(AddressOf(path, m_sink)));
    m_source->SetAttribute("PacketSize", UintegerValue(payload));
    const uint64_t payloadRate = rate.GetBitRate() * payload / (packetBytes + PPP_BYTES);
    m_source->SetAttribute("DataRate", DataRateValue(std::max<uint64_t>(payloadRate, 1)));
    for (const auto& [phase, mean] : {std::pair("OnTime", meanOn), std::pair("OffTime", meanOff)})
    {
        const auto length = CreateObject<ExponentialRandomVariable>();
        length->SetAttribute("Mean", DoubleValue(mean.GetSeconds()));
        m_source->SetAttribute(phase, PointerValue(length));
    }
    path.sender->AddApplication(m_source);
}

uint64_t
OnOffFlow::GetDeliveredBytes() const
{
    return m_sink->GetTotalRx();
}

int64_t
OnOffFlow::AssignStreams(int64_t stream)
{
    return m_source->AssignStreams(stream);
}

ParetoSizes::ParetoSizes(double shape, uint32_t mode, uint32_t limit)
    : m_shape(shape),
      m_mode(mode),
      m_limit(limit)
{
    NS_ABORT_MSG_UNLESS(
        shape > 0 && mode > 0 && limit >= mode,
        "Pareto sizes need a shape and a mode above 0, and a limit from the mode up");
}

// By inversion, so that one seed gives sizes in the same order whatever the shape.
uint32_t
ParetoSizes::DrawPackets()
{
    const double tail = m_random->GetValue(std::pow(m_mode / m_limit, m_shape), 1);
    return static_cast<uint32_t>(std::lround(m_mode * std::pow(tail, -1 / m_shape)));
}

int64_t
ParetoSizes::AssignStreams(int64_t stream)
{
    m_random->SetStream(stream);
    return 1;
}

} // namespace ns3::wt
