#include "wt-variant-ops.h"

#include "wt-variant-types.h"

#include "ns3/object-factory.h"
#include "ns3/simulator.h"
#include "ns3/tcp-option-ts.h"
#include "ns3/wt-idle-settings.h"

#include <algorithm>
#include <cmath>

namespace ns3::wt
{
namespace
{

/** What `bytes` more add to the whole segments in `total`. */
uint64_t
AddBytes(uint64_t& total, uint64_t bytes, uint32_t segmentSize)
{
    const uint64_t before = total / segmentSize;
    total += bytes;
    return total / segmentSize - before;
}

uint64_t
RoundUp(uint64_t bytes, uint32_t segmentSize)
{
    return (bytes + segmentSize - 1) / segmentSize;
}

/** The echoed timestamp gives a raw sample. Without one, ns-3.37 has only the smoothed RTT. */
wt_duration
ReadRtt(const TcpSocketState& tcb)
{
    const Time rtt = tcb.m_rcvTimestampEchoReply > 0
                         ? TcpOptionTS::ElapsedTimeFromTsValue(tcb.m_rcvTimestampEchoReply)
                         : Time();
    const Time known = rtt.IsStrictlyPositive() ? rtt : tcb.m_lastRtt.Get();
    return known.IsStrictlyPositive() ? known.GetNanoSeconds() : WT_UNKNOWN;
}

wt_phase
PhaseOf(TcpSocketState::TcpCongState_t state)
{
    if (state == TcpSocketState::CA_RECOVERY || state == TcpSocketState::CA_CWR)
    {
        return WT_PHASE_RECOVERY;
    }
    return state == TcpSocketState::CA_LOSS ? WT_PHASE_TIMED_OUT : WT_PHASE_OPEN;
}

} // namespace

NS_OBJECT_ENSURE_REGISTERED(VariantOps);

TypeId
VariantOps::GetTypeId()
{
    static const TypeId tid = TypeId("ns3::wt::VariantOps")
                                  .SetParent<TcpCongestionOps>()
                                  .SetGroupName("WirelessTransport");
    return tid;
}

int64_t
VariantOps::AssignStreams(int64_t stream)
{
    m_random->SetStream(stream);
    return 1;
}

void
VariantOps::SetRandom(Ptr<UniformRandomVariable> random)
{
    m_random = random;
}

std::string
VariantOps::GetName() const
{
    const std::string name = GetInstanceTypeId().GetName();
    return name.substr(name.rfind(':') + 1);
}

Ptr<TcpCongestionOps>
VariantOps::Fork()
{
    const auto copy = ObjectFactory(GetInstanceTypeId().GetName()).Create<VariantOps>();
    copy->m_parameters = m_parameters;
    copy->m_random = m_random;
    return copy;
}

wt_sender&
VariantOps::Start(const TcpSocketState& tcb)
{
    if (!m_sender)
    {
        wt_sender_config config{};
        config.mss = tcb.m_segmentSize;
        config.initial_window = tcb.m_initialCWnd;
        config.initial_ssthresh = static_cast<double>(tcb.m_initialSsThresh) / config.mss;
        config.peer_window = UINT32_MAX;
        config.rto = {WT_SECOND, WT_SECOND, WT_MILLISECOND}; // the socket's own timer rules
        config.handshake_rtt = WT_UNKNOWN;
        config.duplicate_threshold = 3;
        config.sack = true;
        config.random = DrawFrom(m_random);
        StartSender(FindVariant(GetInstanceTypeId()), config);
        if (const Transport* transport = FindTransport(GetInstanceTypeId()))
        {
            NoteInUse(*transport);
            NoteAskedFor(*transport);
        }
    }
    return *m_sender;
}

uint64_t
VariantOps::CountOutstanding(const TcpSocketState& tcb) const
{
    return RoundUp(std::max<int64_t>(tcb.m_highTxMark.Get() - m_acked, 0), tcb.m_segmentSize);
}

void
VariantOps::Apply(TcpSocketState& tcb)
{
    const auto toBytes = [&tcb](double segments) {
        return static_cast<uint32_t>(
            std::min<double>(std::floor(segments) * tcb.m_segmentSize, INT32_MAX));
    };
    tcb.m_cWnd = toBytes(m_sender->cwnd);
    tcb.m_cWndInfl = tcb.m_cWnd;
    tcb.m_ssThresh = toBytes(m_sender->ssthresh);
    UpdateObservables();
}

void
VariantOps::AnswerLoss(TcpSocketState& tcb, wt_loss_signal signal)
{
    wt_steering_on_loss(
        &Start(tcb), signal, CountOutstanding(tcb), Simulator::Now().GetNanoSeconds());
    Apply(tcb);
}

// ns-3 does not say why it asks, so the variant answers the change of state instead.
uint32_t
VariantOps::GetSsThresh(Ptr<const TcpSocketState> tcb, uint32_t /* bytesInFlight */)
{
    return tcb->m_ssThresh;
}

void
VariantOps::CongestionStateSet(Ptr<TcpSocketState> tcb, TcpSocketState::TcpCongState_t state)
{
    if (state == TcpSocketState::CA_LOSS)
    {
        AnswerLoss(*tcb, WT_LOSS_TIMEOUT);
    }
    else if (state == TcpSocketState::CA_RECOVERY && Start(*tcb).phase != WT_PHASE_RECOVERY)
    {
        AnswerLoss(*tcb, WT_LOSS_DUPLICATES);
    }
}

// Only so does ns-3 show every ACK once, and leave the window alone in a recovery.
bool
VariantOps::HasCongControl() const
{
    return true;
}

void
VariantOps::CongControl(Ptr<TcpSocketState> tcb,
                        const TcpRateOps::TcpRateConnection& /* connection */,
                        const TcpRateOps::TcpRateSample& sample)
{
    const uint64_t outstanding = CountOutstanding(*tcb);
    if (outstanding == 0)
    {
        return;
    }
    if (tcb->m_congState == TcpSocketState::CA_CWR && Start(*tcb).phase == WT_PHASE_OPEN) // ECN
    {
        AnswerLoss(*tcb, WT_LOSS_DUPLICATES);
    }
    const uint32_t segment = tcb->m_segmentSize;
    const int32_t advance = std::max<int32_t>(tcb->m_lastAckedSeq - m_acked, 0);
    m_acked += advance;
    wt_steering_ack ack{};
    ack.now = Simulator::Now().GetNanoSeconds();
    ack.acked = AddBytes(m_ackedBytes, advance, segment);
    ack.delivered = AddBytes(m_deliveredBytes, sample.m_ackedSacked, segment);
    ack.outstanding = outstanding;
    ack.in_flight = RoundUp(sample.m_priorInFlight, segment);
    ack.duplicate = advance == 0 && tcb->m_congState != TcpSocketState::CA_OPEN;
    ack.phase = PhaseOf(tcb->m_congState);
    ack.rtt = advance > 0 ? ReadRtt(*tcb) : WT_UNKNOWN;
    ack.peer_clock =
        tcb->m_rcvTimestampValue > 0 ? tcb->m_rcvTimestampValue * WT_MILLISECOND : WT_UNKNOWN;
    wt_steering_on_ack(&Start(*tcb), &ack);
    Apply(*tcb);
}

} // namespace ns3::wt
