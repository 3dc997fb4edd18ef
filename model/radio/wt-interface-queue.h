#ifndef WT_INTERFACE_QUEUE_H
#define WT_INTERFACE_QUEUE_H

#include "ns3/ipv4-header.h"
#include "ns3/queue-disc.h"

namespace ns3::wt
{

/** In traces, the IP protocol of the compact radio's own packets, whose payload is left empty. */
constexpr uint8_t MANET_PROTOCOL = 138;

/** Whether an IP packet is the routing's, or ICMP. `payload` has no IP header. */
bool IsRoutingPacket(const Ipv4Header& header, Ptr<const Packet> payload);

/**
 * The drop-tail queue in front of a radio. Routing packets go first, and push the newest other
 * packet out of a full queue.
 */
class InterfaceQueue : public QueueDisc
{
  public:
    static constexpr const char* FULL = "Queue full";
    static constexpr const char* DEAD_HOP = "Next hop unreachable";

    static TypeId GetTypeId();
    InterfaceQueue();

    /** Drops all that waits for this next hop. */
    void Purge(const Address& nextHop);

  private:
    class Line;

    bool DoEnqueue(Ptr<QueueDiscItem> item) override;
    Ptr<QueueDiscItem> DoDequeue() override;
    bool CheckConfig() override;
    void InitializeParams() override;

    Line* m_routing;
    Line* m_others;
    TracedCallback<Ptr<const QueueDiscItem>> m_departureTrace;
};

} // namespace ns3::wt

#endif
