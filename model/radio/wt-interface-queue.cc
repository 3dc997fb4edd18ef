#include "wt-interface-queue.h"

#include "ns3/aodv-routing-protocol.h"
#include "ns3/icmpv4-l4-protocol.h"
#include "ns3/ipv4-queue-disc-item.h"
#include "ns3/queue.h"
#include "ns3/udp-l4-protocol.h"

#include <array>

namespace ns3::wt
{

bool
IsRoutingPacket(const Ipv4Header& header, Ptr<const Packet> payload)
{
    if (header.GetProtocol() != UdpL4Protocol::PROT_NUMBER || header.GetFragmentOffset() > 0)
    {
        return header.GetProtocol() == Icmpv4L4Protocol::PROT_NUMBER ||
               header.GetProtocol() == MANET_PROTOCOL;
    }
    std::array<uint8_t, 4> ports{};
    payload->CopyData(ports.data(), ports.size());
    const auto isAodvs = [&ports](size_t at) {
        return 256U * ports[at] + ports[at + 1] == aodv::RoutingProtocol::AODV_PORT;
    };
    return isAodvs(0) && isAodvs(2);
}

/** A queue without a limit, from which any item can be taken. */
class InterfaceQueue::Line : public Queue<QueueDiscItem>
{
  public:
    bool Enqueue(Ptr<QueueDiscItem> item) override
    {
        return DoEnqueue(GetContainer().end(), item);
    }

    Ptr<QueueDiscItem> Dequeue() override
    {
        return DoDequeue(GetContainer().begin());
    }

    Ptr<QueueDiscItem> Remove() override
    {
        return DoRemove(GetContainer().begin());
    }

    Ptr<const QueueDiscItem> Peek() const override
    {
        return DoPeek(GetContainer().begin());
    }

    Ptr<QueueDiscItem> TakeNewest()
    {
        return DoDequeue(std::prev(GetContainer().end()));
    }

    std::vector<Ptr<QueueDiscItem>> TakeAllFor(const Address& nextHop)
    {
        std::vector<Ptr<QueueDiscItem>> taken;
        for (auto next = GetContainer().begin(); next != GetContainer().end();)
        {
            const auto item = next++;
            if ((*item)->GetAddress() == nextHop)
            {
                taken.push_back(DoDequeue(item));
            }
        }
        return taken;
    }
};

NS_OBJECT_ENSURE_REGISTERED(InterfaceQueue);

TypeId
InterfaceQueue::GetTypeId()
{
    static const TypeId tid =
        TypeId("ns3::wt::InterfaceQueue")
            .SetParent<QueueDisc>()
            .SetGroupName("WirelessTransport")
            .AddConstructor<InterfaceQueue>()
            .AddAttribute("MaxSize",
                          "The packets that may wait, beside the one that the MAC holds",
                          QueueSizeValue(QueueSize("50p")),
                          MakeQueueSizeAccessor(&QueueDisc::SetMaxSize, &QueueDisc::GetMaxSize),
                          MakeQueueSizeChecker())
            .AddTraceSource("Departure",
                            "A packet goes to the MAC. Unlike Dequeue, not for one that is dropped",
                            MakeTraceSourceAccessor(&InterfaceQueue::m_departureTrace),
                            "ns3::QueueDiscItem::TracedCallback");
    return tid;
}

InterfaceQueue::InterfaceQueue()
    : QueueDisc(QueueDiscSizePolicy::MULTIPLE_QUEUES, QueueSizeUnit::PACKETS)
{
    for (Line** line : {&m_routing, &m_others})
    {
        const auto queue = CreateObject<Line>();
        queue->SetMaxSize(QueueSize(QueueSizeUnit::PACKETS, UINT32_MAX));
        AddInternalQueue(queue);
        *line = PeekPointer(queue);
    }
}

void
InterfaceQueue::Purge(const Address& nextHop)
{
    for (Line* line : {m_routing, m_others})
    {
        for (const auto& item : line->TakeAllFor(nextHop))
        {
            DropAfterDequeue(item, DEAD_HOP);
        }
    }
}

bool
InterfaceQueue::DoEnqueue(Ptr<QueueDiscItem> item)
{
    const auto ip = DynamicCast<Ipv4QueueDiscItem>(item);
    const bool routing = ip && IsRoutingPacket(ip->GetHeader(), ip->GetPacket());
    if (GetNPackets() >= GetMaxSize().GetValue())
    {
        if (!routing || m_others->IsEmpty())
        {
            DropBeforeEnqueue(item, FULL);
            return false;
        }
        DropAfterDequeue(m_others->TakeNewest(), FULL);
    }
    return (routing ? m_routing : m_others)->Enqueue(item);
}

Ptr<QueueDiscItem>
InterfaceQueue::DoDequeue()
{
    const Ptr<QueueDiscItem> item = (m_routing->IsEmpty() ? m_others : m_routing)->Dequeue();
    if (item)
    {
        m_departureTrace(item);
    }
    return item;
}

bool
InterfaceQueue::CheckConfig()
{
    return GetNInternalQueues() == 2 && GetNQueueDiscClasses() == 0 && GetNPacketFilters() == 0;
}

void
InterfaceQueue::InitializeParams()
{
}

} // namespace ns3::wt
