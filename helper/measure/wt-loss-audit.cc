#include "wt-loss-audit.h"

#include "ns3/simulator.h"

namespace ns3::wt
{
namespace
{

constexpr const char* CONGESTION = "CongestionLosses";
constexpr const char* WIRELESS = "WirelessLosses";

} // namespace

bool
LossAudit::Applies(const std::string& protocol)
{
    const TypeId socket = TransportHelper(protocol).GetSocketType();
    return socket.LookupTraceSourceByName(CONGESTION) && socket.LookupTraceSourceByName(WIRELESS);
}

LossAudit::LossAudit(Ptr<TransportFlow> flow, DropCounter& drops)
    : m_flow(flow)
{
    NS_ABORT_MSG_UNLESS(Applies(flow->GetProtocol()),
                        flow->GetProtocol() << " does not tell congestion from wireless loss");
    drops.OnDrop([this](Ptr<const Packet> packet, bool atQueue) {
        if (const auto start = m_flow->Identify(packet))
        {
            m_drops.emplace(*start, Drop{Simulator::Now(), atQueue});
        }
    });
    flow->OnStart([this](Ptr<Socket> socket) {
        using Sequence = SequenceNumber32;
        socket->TraceConnectWithoutContext(
            "HighestRxAck",
            Callback<void, Sequence, Sequence>([this](Sequence, Sequence to) { m_oldest = to; }));
        for (const bool congestion : {true, false})
        {
            socket->TraceConnectWithoutContext(
                congestion ? CONGESTION : WIRELESS,
                Callback<void, double, double>(
                    [this, congestion](double, double) { Judge(congestion); }));
        }
    });
}

void
LossAudit::Judge(bool congestion)
{
    uint64_t& queue = congestion ? m_counts.queueAsCongestion : m_counts.queueAsWireless;
    uint64_t& wireless = congestion ? m_counts.wirelessAsCongestion : m_counts.wirelessAsWireless;
    uint64_t* count = &m_counts.notDropped;
    // The trace fires after the resend, whose own drop is for the next verdict.
    for (auto drop = m_drops.begin(); drop != m_drops.end() && drop->first <= m_oldest;)
    {
        if (drop->second.at == Simulator::Now())
        {
            ++drop;
            continue;
        }
        if (drop->first == m_oldest)
        {
            count = drop->second.atQueue ? &queue : &wireless;
        }
        drop = m_drops.erase(drop);
    }
    ++*count;
}

const LossAudit::Counts&
LossAudit::Get() const
{
    return m_counts;
}

void
LossAudit::Reset()
{
    m_counts = {};
}

} // namespace ns3::wt
