#include "wt-link-retrier.h"

#include "wt-one-way-delay.h"

#include "ns3/ipv4-l3-protocol.h"
#include "ns3/ipv6-l3-protocol.h"
#include "ns3/node.h"
#include "ns3/ppp-header.h"
#include "ns3/queue.h"
#include "ns3/simulator.h"
#include "ns3/wt-value-tag.h"

namespace ns3::wt
{
namespace
{

struct Retries
{
    static constexpr const char* TYPE_NAME = "ns3::wt::RetriesTag";
    uint32_t node; //!< The tag outlives its hop; another node's count does not apply.
    uint32_t count;
};

constexpr uint16_t PPP_IPV4 = 0x0021;

} // namespace

/** A frame that waits for its retry keeps its buffer, so a full queue cannot drop it. */
class LinkRetrier::RetryQueue : public Queue<Packet>
{
  public:
    explicit RetryQueue(QueueSize limit)
        : m_limit(limit)
    {
        SetMaxSize(QueueSize(limit.GetUnit(), UINT32_MAX / 2));
    }

    bool Enqueue(Ptr<Packet> frame) override
    {
        if (!retrying && GetCurrentSize() + frame > m_limit)
        {
            DropBeforeEnqueue(frame);
            return false;
        }
        return DoEnqueue(retrying ? GetContainer().begin() : GetContainer().end(), frame);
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

    bool retrying{false};

  private:
    QueueSize m_limit;
};

LinkRetrier::LinkRetrier(Ptr<PointToPointNetDevice> transmitter, uint32_t limit)
    : m_transmitter(PeekPointer(transmitter)),
      m_limit(limit)
{
    auto queue = DynamicCast<RetryQueue>(transmitter->GetQueue());
    if (!queue)
    {
        queue = CreateObject<RetryQueue>(transmitter->GetQueue()->GetMaxSize());
        transmitter->SetQueue(queue);
    }
    m_queue = PeekPointer(queue);
}

bool
LinkRetrier::Retry(Ptr<const Packet> frame)
{
    const Ptr<Packet> copy = frame->Copy();
    const uint32_t node = m_transmitter->GetNode()->GetId();
    ValueTag<Retries> tag;
    const uint32_t count =
        copy->RemovePacketTag(tag) && tag.value.node == node ? tag.value.count : 0;
    if (count >= m_limit)
    {
        return false;
    }
    tag.value = {node, count + 1};
    copy->AddPacketTag(tag);
    const Time delay = GetOneWayDelay(m_transmitter);
    Simulator::ScheduleWithContext(node, delay, &LinkRetrier::Resend, Ptr(this), copy);
    return true;
}

void
LinkRetrier::Resend(Ptr<Packet> frame)
{
    PppHeader ppp;
    frame->RemoveHeader(ppp);
    m_queue->retrying = true;
    m_transmitter->Send(frame,
                        m_transmitter->GetBroadcast(),
                        ppp.GetProtocol() == PPP_IPV4 ? Ipv4L3Protocol::PROT_NUMBER
                                                      : Ipv6L3Protocol::PROT_NUMBER);
    m_queue->retrying = false;
}

} // namespace ns3::wt
