#ifndef WT_LINK_NOTIFIER_H
#define WT_LINK_NOTIFIER_H

#include "ns3/ipv4-header.h"
#include "ns3/node.h"
#include "ns3/packet.h"

#include <set>

namespace ns3::wt
{

/**
 * When one of a node's radios gives up on a packet of data, tells the packet's source with an ICMP
 * "host unreachable". The notice is routed and may be lost like any packet.
 */
class LinkNotifier : public Object
{
  public:
    static TypeId GetTypeId();

    /** From now on the node sends notices for this IP protocol. */
    static void Install(Ptr<Node> node, uint8_t protocol);

  private:
    void WatchRadios();
    void Notify(const Ipv4Header& lost, Ptr<const Packet> payload);

    std::set<uint8_t> m_protocols;
};

} // namespace ns3::wt

#endif
