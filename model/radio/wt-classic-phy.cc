#include "wt-classic-phy.h"

#include "ns3/frame-exchange-manager.h"
#include "ns3/node.h"
#include "ns3/simulator.h"
#include "ns3/txop.h"
#include "ns3/wifi-mac-queue.h"
#include "ns3/wifi-net-device.h"
#include "ns3/wifi-utils.h"

namespace ns3::wt
{
namespace
{

constexpr wt_duration SLOT = 20'000;
constexpr wt_duration SIFS = 10'000;
constexpr wt_duration DIFS = SIFS + 2 * SLOT;
constexpr wt_duration ANSWER = 304'000; // a CTS or an ACK at 1 Mb/s
constexpr wt_duration ANSWER_SLACK = 4 * ClassicChannel::DELAY;
constexpr double NOISE_DBM = -93.6; // only for traces: 22 MHz, and a noise figure of 7 dB

/** ns-3 shows the count only to subclasses. */
struct BackoffReader : Txop
{
    static uint32_t SlotsLeft(const Txop& txop)
    {
        return (txop.*&BackoffReader::GetBackoffSlots)(0);
    }
};

} // namespace

NS_OBJECT_ENSURE_REGISTERED(ClassicPhy);

TypeId
ClassicPhy::GetTypeId()
{
    static const TypeId tid = TypeId("ns3::wt::ClassicPhy")
                                  .SetParent<YansWifiPhy>()
                                  .SetGroupName("WirelessTransport")
                                  .AddConstructor<ClassicPhy>();
    return tid;
}

void
ClassicPhy::Attach()
{
    const Ptr<WifiMac> mac = GetDevice()->GetMac();
    m_address = mac->GetAddress();
    m_txWatts = DbmToW(GetTxPowerStart());
    m_node = GetDevice()->GetNode()->GetId();
    m_exchange = mac->GetFrameExchangeManager();
    m_txop = mac->GetTxop();
    mac->TraceConnectWithoutContext("MacTx", MakeCallback(&ClassicPhy::Wake, this));

    SetMobility(GetDevice()->GetNode()->GetObject<MobilityModel>());
    m_classicChannel = DynamicCast<ClassicChannel>(GetChannel());
    NS_ABORT_MSG_UNLESS(m_classicChannel, "A ClassicPhy needs a ClassicChannel");
    m_rule = &m_classicChannel->GetRule();
    m_station = m_classicChannel->Join(this);
}

void
ClassicPhy::DoDispose()
{
    m_classicChannel = nullptr;
    m_exchange = nullptr;
    m_txop = nullptr;
    YansWifiPhy::DoDispose();
}

void
#if WT_START_TX_TAKES_VECTOR
ClassicPhy::StartTx(Ptr<const WifiPpdu> ppdu, const WifiTxVector& /* txVector */)
#else
ClassicPhy::StartTx(Ptr<const WifiPpdu> ppdu)
#endif
{
    const auto frame = Create<ClassicChannel::Frame>();
    frame->psdu = ppdu->GetPsdu();
    frame->txVector = ppdu->GetTxVector();
    frame->duration = m_state->GetDelayUntilIdle().GetNanoSeconds();
#if WT_TX_END_RESETS_CCA
    // ns-3 will then call the medium idle, and the back-off would run during the exchange.
    Simulator::Schedule(NanoSeconds(frame->duration), [this] {
        const wt_duration left = m_reportedUntil - Simulator::Now().GetNanoSeconds();
        if (left > 0)
        {
            m_state->SwitchMaybeToCcaBusy(NanoSeconds(left), WIFI_CHANLIST_PRIMARY, {});
        }
    });
#endif
    m_classicChannel->Transmit(m_station, frame);

    const wt_instant now = Simulator::Now().GetNanoSeconds();
    const wt_instant end = now + frame->duration;
    wt_receiver_send(&m_receiver, m_rule, now, end);
    const WifiMacHeader& header = frame->psdu->GetHeader(0);
    if (header.IsCts()) // the station waits for the data that it has invited
    {
        const wt_duration data = header.GetDuration().GetNanoSeconds() - SIFS - ANSWER;
        wt_receiver_defer(&m_receiver, end + data + ANSWER_SLACK);
    }
    else if (!header.IsAck() && !header.GetAddr1().IsGroup())
    {
        // The MAC would give up unless told that an answer has begun. ns-2 waits for its end.
        const_cast<WifiTxTimer&>(m_exchange->GetWifiTxTimer())
            .Reschedule(NanoSeconds(frame->duration + SIFS + ANSWER + ANSWER_SLACK));
    }
    UpdateMac(now);
}

bool
ClassicPhy::Sense(const wt_signal& signal)
{
    const bool locked = wt_receiver_sense(&m_receiver, m_rule, &signal);
    UpdateMac(signal.start);
    return locked;
}

void
ClassicPhy::BeginFrame(const ClassicChannel::Frame& frame, double gain)
{
    m_rxWatts.begin()->second = m_txWatts * gain;
    NotifyRxBegin(frame.psdu, m_rxWatts);
}

void
ClassicPhy::EndFrame(const Ptr<ClassicChannel::Frame>& frame,
                     const Heading& heading,
                     double gain,
                     wt_instant now)
{
    if (!wt_receiver_decoded(&m_receiver, frame->id))
    {
        NotifyRxDrop(frame->psdu,
                     m_receiver.sending_until > now - frame->duration ? RECEPTION_ABORTED_BY_TX
                                                                      : RXING);
        return;
    }
    NotifyRxEnd(frame->psdu);
    bool deliver = heading.receiver.IsGroup();
    if (heading.receiver == m_address)
    {
        // A station that is deferring sends no CTS, also when only EIFS holds it.
        deliver = !heading.rts || m_receiver.deferring_until <= now + SIFS;
        wt_receiver_defer(&m_receiver, heading.data ? now + SIFS : now);
    }
    else if (!deliver)
    {
        deliver = heading.data && m_exchange->IsPromisc();
        wt_receiver_defer(&m_receiver, now + heading.reserved);
    }
    UpdateMac(now);
    if (deliver)
    {
        Simulator::ScheduleWithContext(m_node, Time(), &ClassicPhy::Deliver, this, frame, gain);
    }
}

void
ClassicPhy::Deliver(Ptr<ClassicChannel::Frame> frame, double gain)
{
    static const std::vector<bool> intact{true};
    const double dbm = GetTxPowerStart() + RatioToDb(gain);
    NotifyMonitorSniffRx(frame->psdu, GetFrequency(), frame->txVector, {dbm, NOISE_DBM}, intact);
    m_state->NotifyRxPsduSucceeded(
        frame->psdu, {DbToRatio(dbm - NOISE_DBM), dbm}, frame->txVector, SU_STA_ID, intact);
}

// ns-3 sends at once on an idle medium, and ns-2 backs off before every frame. So a MAC that has
// no back-off running is told that the medium is busy, if only for this instant.
void
ClassicPhy::Wake(Ptr<const Packet> /* packet */)
{
    const wt_instant now = Simulator::Now().GetNanoSeconds();
    const wt_instant backoffEnd =
        wt_receiver_busy_until(&m_receiver) + DIFS + SLOT * BackoffReader::SlotsLeft(*m_txop);
    if (!m_contending || now > backoffEnd)
    {
        wt_receiver_defer(&m_receiver, now + 1);
    }
    m_contending = true;
    ReportBusy(now);
}

bool
ClassicPhy::ReportBusy(wt_instant now)
{
    const wt_instant until = wt_receiver_busy_until(&m_receiver);
    if (until <= wt_later(wt_later(m_reportedUntil, m_receiver.sending_until), now))
    {
        return false;
    }
    m_reportedUntil = until;
    m_state->SwitchMaybeToCcaBusy(NanoSeconds(until - now), WIFI_CHANLIST_PRIMARY, {});
    return true;
}

void
ClassicPhy::UpdateMac(wt_instant now)
{
    // A report makes the MAC count its back-off down. A broadcast has left the queue while it is
    // being sent, and its back-off is yet to be drawn.
    if (m_contending && ReportBusy(now))
    {
        m_contending = now <= m_receiver.sending_until || BackoffReader::SlotsLeft(*m_txop) > 0 ||
                       !m_txop->GetWifiMacQueue()->IsEmpty();
    }
}

} // namespace ns3::wt
