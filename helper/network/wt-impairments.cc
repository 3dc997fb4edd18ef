#include "wt-impairments.h"

#include "wt-lean-network.h"
#include "wt-one-way-delay.h"
#include "wt-sending-time.h"

#include "ns3/channel.h"
#include "ns3/pointer.h"
#include "ns3/queue.h"
#include "ns3/simulator.h"
#include "ns3/wt-variant-types.h"

#include <cmath>

namespace ns3::wt
{
namespace
{

enum Way
{
    DATA,
    ACKS
};

Ptr<LinkErrorModel>
ErrorsOn(const Link& link, Way way)
{
    if (link.lean)
    {
        Ptr<LinkErrorModel>& model = link.lean->errors.at(way);
        model = model ? model : CreateObject<LinkErrorModel>();
        link.lean->wires.at(way)->errors = &model->GetRule();
        return model;
    }
    const Ptr<PointToPointNetDevice> receiver = way == DATA ? link.reverse : link.forward;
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
    Jitter(Ptr<Channel> channel, std::function<Time()> draw)
        : m_channel(PeekPointer(channel)),
          m_draw(std::move(draw))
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
        m_extra = Max(m_draw(), m_clearAt - Simulator::Now());
        m_delay.accessor->Set(m_channel, TimeValue(m_base.Get() + m_extra));
    }

    void EndAck(Ptr<const Packet> /* packet */)
    {
        m_clearAt = Simulator::Now() + m_extra;
    }

  private:
    Channel* m_channel;
    std::function<Time()> m_draw;
    TypeId::AttributeInformation m_delay;
    TimeValue m_base;
    Time m_extra;
    Time m_clearAt;
};

/** A drop-tail queue with the link's random loss in front of it. */
class LossyQueue : public Queue<Packet>
{
  public:
    LossyQueue(QueueSize limit, Ptr<const LinkErrorModel> errors)
        : m_errors(errors)
    {
        SetMaxSize(limit);
    }

    bool Enqueue(Ptr<Packet> frame) override
    {
        lostAtRandom = wt_link_errors_turn_away(&m_errors->GetRule());
        return !lostAtRandom && DoEnqueue(GetContainer().end(), frame);
    }

    Ptr<Packet> Dequeue() override
    {
        return DoDequeue(GetContainer().begin());
    }

    Ptr<Packet> Remove() override
    {
        return DoRemove(GetContainer().begin());
    }

    Ptr<const Packet> Peek() const override
    {
        return DoPeek(GetContainer().begin());
    }

    bool lostAtRandom{false}; //!< Of the last frame.

  private:
    Ptr<const LinkErrorModel> m_errors;
};

constexpr const char* RETRIES_NEED_THE_LINK =
    "A link cannot both retry frames and lose them before its queue";

Time
DrawDelay(Time min, Time max, Time period, Ptr<UniformRandomVariable> random)
{
    NS_ABORT_MSG_IF(min.IsStrictlyNegative() || max < min || !period.IsStrictlyPositive(),
                    "A redrawn delay needs a range from 0 up, and a period above 0");
    return Seconds(random->GetValue(min.GetSeconds(), max.GetSeconds()));
}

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

LinkErrorModel::LinkErrorModel()
{
    m_rule.random = DrawFrom(m_random);
}

const wt_link_errors&
LinkErrorModel::GetRule() const
{
    return m_rule;
}

void
LinkErrorModel::SetLoss(double probability)
{
    NS_ABORT_MSG_UNLESS(probability >= 0 && probability <= 1, "A loss rate lies from 0 to 1");
    m_rule.loss = probability;
    m_rule.bursts = nullptr;
}

void
LinkErrorModel::SetBurstLoss(double probability, double meanPackets)
{
    SetLoss(probability);
    NS_ABORT_MSG_UNLESS(wt_burst_loss_is_possible(probability, meanPackets),
                        "A mean burst is at least 1 packet, and at least loss / (1 - loss)");
    m_bursts = {meanPackets, false, false};
    m_rule.bursts = &m_bursts;
}

void
LinkErrorModel::MoveLossBeforeQueue()
{
    NS_ABORT_MSG_IF(m_retrier, RETRIES_NEED_THE_LINK);
    m_rule.before_queue = true;
}

void
LinkErrorModel::SetOutages(Time uptime, Time outage)
{
    NS_ABORT_MSG_IF(uptime.IsStrictlyNegative() || outage.IsStrictlyNegative(),
                    "An uptime or an outage cannot be negative");
    m_rule.uptime = uptime.GetTimeStep();
    m_rule.outage = outage.GetTimeStep();
}

void
LinkErrorModel::BlackOut(Time length)
{
    m_rule.black_until = wt_later(m_rule.black_until, (Simulator::Now() + length).GetTimeStep());
}

void
LinkErrorModel::SetRetrier(Ptr<LinkRetrier> retrier)
{
    NS_ABORT_MSG_IF(retrier && m_rule.before_queue, RETRIES_NEED_THE_LINK);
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
    const wt_link_fate fate = wt_link_errors_judge(&m_rule, Simulator::Now().GetTimeStep());
    if (fate == WT_LINK_CROSSED)
    {
        return false;
    }
    m_lastFate = fate == WT_LINK_OUTAGE ? Fate::OUTAGE : Fate::CHANNEL_ERROR;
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
    ErrorsOn(link, DATA)->SetLoss(dataLoss);
    ErrorsOn(link, ACKS)->SetLoss(ackLoss);
}

void
SetBurstLoss(const Link& link, double meanPackets, double dataLoss, double ackLoss)
{
    ErrorsOn(link, DATA)->SetBurstLoss(dataLoss, meanPackets);
    ErrorsOn(link, ACKS)->SetBurstLoss(ackLoss, meanPackets);
}

void
LoseBeforeQueue(const Link& link)
{
    for (const Way way : {DATA, ACKS})
    {
        const Ptr<LinkErrorModel> errors = ErrorsOn(link, way);
        errors->MoveLossBeforeQueue();
        if (!link.lean)
        {
            const Ptr<PointToPointNetDevice> device = way == DATA ? link.forward : link.reverse;
            NS_ABORT_MSG_IF(GetQueueDisc(device), "Loss cannot strike before a queue disc");
            device->SetQueue(CreateObject<LossyQueue>(device->GetQueue()->GetMaxSize(), errors));
        }
    }
}

bool
WasLostBeforeQueue(const PointToPointNetDevice& transmitter)
{
    const auto queue = DynamicCast<LossyQueue>(transmitter.GetQueue());
    return queue && queue->lostAtRandom;
}

void
SetOutages(const Link& link, Time uptime, Time outage)
{
    ErrorsOn(link, DATA)->SetOutages(uptime, outage);
    ErrorsOn(link, ACKS)->SetOutages(uptime, outage);
}

void
BlackOut(const Link& link, Time length)
{
    ErrorsOn(link, DATA)->BlackOut(length);
    ErrorsOn(link, ACKS)->BlackOut(length);
}

void
ScheduleHandoffs(const Link& link, Time period, Time meanLength, Ptr<UniformRandomVariable> random)
{
    NS_ABORT_MSG_UNLESS(period.IsStrictlyPositive() && meanLength.IsPositive(),
                        "Handoffs need a period above 0, and a length of 0 or more");
    Simulator::Schedule(period, [=] {
        const Time length = Seconds(-meanLength.GetSeconds() * std::log1p(-random->GetValue(0, 1)));
        BlackOut(link, length);
        ScheduleHandoffs(link, period, meanLength, random);
    });
}

void
SetLinkRetries(const Link& link, uint32_t retries)
{
    if (link.lean)
    {
        link.lean->wires[DATA]->retries = link.lean->wires[ACKS]->retries = retries;
        return;
    }
    ErrorsOn(link, DATA)
        ->SetRetrier(retries ? Create<LinkRetrier>(link.forward, retries) : nullptr);
    ErrorsOn(link, ACKS)
        ->SetRetrier(retries ? Create<LinkRetrier>(link.reverse, retries) : nullptr);
}

void
SetRates(const Link& link, DataRate forward, DataRate reverse)
{
    NS_ABORT_MSG_IF(forward == 0 || reverse == 0, "A link needs two rates above 0");
    if (link.lean)
    {
        link.lean->wires[DATA]->bits_a_second = forward.GetBitRate();
        link.lean->wires[ACKS]->bits_a_second = reverse.GetBitRate();
    }
    else
    {
        link.forward->SetDataRate(forward);
        link.reverse->SetDataRate(reverse);
    }
}

void
SetDelay(const Link& link, Time delay)
{
    NS_ABORT_MSG_IF(delay.IsStrictlyNegative(), "A delay cannot be negative");
    if (link.lean)
    {
        link.lean->wires[DATA]->delay = link.lean->wires[ACKS]->delay = delay.GetTimeStep();
    }
    else
    {
        link.forward->GetChannel()->SetAttribute("Delay", TimeValue(delay));
    }
}

void
RedrawDelay(const Link& link, Time min, Time max, Time period, Ptr<UniformRandomVariable> random)
{
    SetDelay(link, DrawDelay(min, max, period, random));
    Simulator::Schedule(period, &RedrawDelay, link, min, max, period, random);
}

void
RedrawDataDelay(
    const Link& link, Time min, Time max, Time period, Ptr<UniformRandomVariable> random)
{
    const Time delay = DrawDelay(min, max, period, random);
    if (link.lean)
    {
        link.lean->wires[DATA]->delay = delay.GetTimeStep();
    }
    else
    {
        SetOneWayDelay(link.forward, delay);
    }
    Simulator::Schedule(period, &RedrawDataDelay, link, min, max, period, random);
}

void
AddAckJitter(const Link& link, Time max, Ptr<UniformRandomVariable> random)
{
    NS_ABORT_MSG_IF(max.IsStrictlyNegative(), "Jitter cannot be negative");
    const auto draw = [random, most = max.GetSeconds()] {
        return Seconds(random->GetValue(0, most));
    };
    if (link.lean)
    {
        link.lean->wires[ACKS]->jitter = KeepDraw(draw);
        return;
    }
    const auto jitter = Create<Jitter>(link.forward->GetChannel(), draw);
    link.forward->TraceConnectWithoutContext("PhyTxBegin",
                                             MakeCallback(&Jitter::StartData, jitter));
    link.reverse->TraceConnectWithoutContext("PhyTxBegin", MakeCallback(&Jitter::StartAck, jitter));
    link.reverse->TraceConnectWithoutContext("PhyTxEnd", MakeCallback(&Jitter::EndAck, jitter));
    ApplySendingTimeLast(link.forward);
    ApplySendingTimeLast(link.reverse);
}

void
OscillateRate(const Link& link, DataRate first, DataRate second, Time dwell)
{
    NS_ABORT_MSG_IF(first == 0 || second == 0 || !dwell.IsStrictlyPositive(),
                    "An oscillation needs two rates and a time above 0");
    if (link.lean)
    {
        link.lean->wires[DATA]->bits_a_second = first.GetBitRate();
    }
    else
    {
        link.forward->SetDataRate(first);
    }
    Simulator::Schedule(dwell, &OscillateRate, link, second, first, dwell);
}

int64_t
AssignStreams(const Link& link, int64_t stream)
{
    return ErrorsOn(link, DATA)->AssignStreams(stream) +
           ErrorsOn(link, ACKS)->AssignStreams(stream + 1);
}

} // namespace ns3::wt
