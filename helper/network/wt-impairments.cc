#include "wt-impairments.h"

#include "ns3/channel.h"
#include "ns3/pointer.h"
#include "ns3/simulator.h"

#include <cmath>

namespace ns3::wt
{
namespace
{

Ptr<LinkErrorModel>
ErrorsAt(Ptr<PointToPointNetDevice> receiver)
{
    PointerValue present;
    receiver->GetAttribute("ReceiveErrorModel", present);
    auto model = present.Get<LinkErrorModel>();
    if (!model)
    {
        NS_ABORT_MSG_IF(present.GetObject(), "The link has an error model of another kind");
        model = CreateObject<LinkErrorModel>();
        receiver->SetReceiveErrorModel(model);
    }
    return model;
}

/** Both directions share the channel's delay, so it is set as each packet starts. */
class Jitter : public SimpleRefCount<Jitter>
{
  public:
    Jitter(Ptr<Channel> channel, Time max, Ptr<UniformRandomVariable> random)
        : m_channel(PeekPointer(channel)),
          m_max(max),
          m_random(random)
    {
        channel->GetInstanceTypeId().LookupAttributeByName("Delay", &m_delay);
        m_delay.accessor->Get(m_channel, m_base);
    }

    void StartData(Ptr<const Packet> /* packet */)
    {
        m_delay.accessor->Set(m_channel, m_base);
    }

    void StartAck(Ptr<const Packet> /* packet */)
    {
        const Time drawn = Seconds(m_random->GetValue(0, m_max.GetSeconds()));
        m_extra = Max(drawn, m_clearAt - Simulator::Now());
        m_delay.accessor->Set(m_channel, TimeValue(m_base.Get() + m_extra));
    }

    void EndAck(Ptr<const Packet> /* packet */)
    {
        m_clearAt = Simulator::Now() + m_extra;
    }

  private:
    Channel* m_channel;
    Time m_max;
    Ptr<UniformRandomVariable> m_random;
    TypeId::AttributeInformation m_delay;
    TimeValue m_base;
    Time m_extra;
    Time m_clearAt;
};

} // namespace

NS_OBJECT_ENSURE_REGISTERED(LinkErrorModel);

TypeId
LinkErrorModel::GetTypeId()
{
    static const TypeId tid = TypeId("ns3::wt::LinkErrorModel")
                                  .SetParent<ErrorModel>()
                                  .SetGroupName("WirelessTransport")
                                  .AddConstructor<LinkErrorModel>();
    return tid;
}

void
LinkErrorModel::SetLoss(double probability)
{
    NS_ABORT_MSG_UNLESS(probability >= 0 && probability <= 1, "A loss rate lies from 0 to 1");
    m_loss = probability;
}

void
LinkErrorModel::SetOutages(Time uptime, Time outage)
{
    NS_ABORT_MSG_IF(uptime.IsStrictlyNegative() || outage.IsStrictlyNegative(),
                    "An uptime or an outage cannot be negative");
    m_uptime = uptime;
    m_outage = outage;
}

void
LinkErrorModel::BlackOut(Time length)
{
    m_blackUntil = Max(m_blackUntil, Simulator::Now() + length);
}

void
LinkErrorModel::SetRetrier(Ptr<LinkRetrier> retrier)
{
    m_retrier = retrier;
}

LinkErrorModel::Fate
LinkErrorModel::GetLastFate() const
{
    return m_lastFate;
}

int64_t
LinkErrorModel::AssignStreams(int64_t stream)
{
    m_random->SetStream(stream);
    return 1;
}

bool
LinkErrorModel::DoCorrupt(Ptr<Packet> packet)
{
    const bool error = m_loss > 0 && m_random->GetValue(0, 1) < m_loss;
    const Time now = Simulator::Now();
    const bool outage =
        now < m_blackUntil || (!m_outage.IsZero() && now % (m_uptime + m_outage) >= m_uptime);
    if (!error && !outage)
    {
        return false;
    }
    m_lastFate = outage ? Fate::OUTAGE : Fate::CHANNEL_ERROR;
    if (m_retrier)
    {
        m_lastFate = m_retrier->Retry(packet) ? Fate::RETRIED : Fate::RETRY_LIMIT;
    }
    return true;
}

void
LinkErrorModel::DoReset()
{
}

void
SetRandomLoss(const Link& link, double dataLoss, double ackLoss)
{
    ErrorsAt(link.reverse)->SetLoss(dataLoss);
    ErrorsAt(link.forward)->SetLoss(ackLoss);
}

void
SetOutages(const Link& link, Time uptime, Time outage)
{
    ErrorsAt(link.reverse)->SetOutages(uptime, outage);
    ErrorsAt(link.forward)->SetOutages(uptime, outage);
}

void
ScheduleHandoffs(const Link& link, Time period, Time meanLength, Ptr<UniformRandomVariable> random)
{
    NS_ABORT_MSG_UNLESS(period.IsStrictlyPositive() && meanLength.IsPositive(),
                        "Handoffs need a period above 0, and a length of 0 or more");
    Simulator::Schedule(period, [=] {
        const Time length = Seconds(-meanLength.GetSeconds() * std::log1p(-random->GetValue(0, 1)));
        ErrorsAt(link.reverse)->BlackOut(length);
        ErrorsAt(link.forward)->BlackOut(length);
        ScheduleHandoffs(link, period, meanLength, random);
    });
}

void
SetLinkRetries(const Link& link, uint32_t retries)
{
    ErrorsAt(link.reverse)
        ->SetRetrier(retries ? Create<LinkRetrier>(link.forward, retries) : nullptr);
    ErrorsAt(link.forward)
        ->SetRetrier(retries ? Create<LinkRetrier>(link.reverse, retries) : nullptr);
}

void
RedrawDelay(const Link& link, Time min, Time max, Time period, Ptr<UniformRandomVariable> random)
{
    NS_ABORT_MSG_IF(min.IsStrictlyNegative() || max < min || !period.IsStrictlyPositive(),
                    "A redrawn delay needs a range from 0 up, and a period above 0");
    const Time delay = Seconds(random->GetValue(min.GetSeconds(), max.GetSeconds()));
    link.forward->GetChannel()->SetAttribute("Delay", TimeValue(delay));
    Simulator::Schedule(period, &RedrawDelay, link, min, max, period, random);
}

void
AddAckJitter(const Link& link, Time max, Ptr<UniformRandomVariable> random)
{
    NS_ABORT_MSG_IF(max.IsStrictlyNegative(), "Jitter cannot be negative");
    const auto jitter = Create<Jitter>(link.forward->GetChannel(), max, random);
    link.forward->TraceConnectWithoutContext("PhyTxBegin",
                                             MakeCallback(&Jitter::StartData, jitter));
    link.reverse->TraceConnectWithoutContext("PhyTxBegin", MakeCallback(&Jitter::StartAck, jitter));
    link.reverse->TraceConnectWithoutContext("PhyTxEnd", MakeCallback(&Jitter::EndAck, jitter));
}

void
OscillateRate(const Link& link, DataRate first, DataRate second, Time dwell)
{
    NS_ABORT_MSG_IF(first == 0 || second == 0 || !dwell.IsStrictlyPositive(),
                    "An oscillation needs two rates and a time above 0");
    link.forward->SetDataRate(first);
    Simulator::Schedule(dwell, &OscillateRate, link, second, first, dwell);
}

int64_t
AssignStreams(const Link& link, int64_t stream)
{
    return ErrorsAt(link.reverse)->AssignStreams(stream) +
           ErrorsAt(link.forward)->AssignStreams(stream + 1);
}

} // namespace ns3::wt
