#include "wt-compact-device.h"

#include "wt-compact-channel.h"

#include "ns3/node.h"

namespace ns3::wt
{

NS_OBJECT_ENSURE_REGISTERED(CompactDevice);

TypeId
CompactDevice::GetTypeId()
{
    static const TypeId tid =
        TypeId("ns3::wt::CompactDevice")
            .SetParent<NetDevice>()
            .SetGroupName("WirelessTransport")
            .AddTraceSource("MacTx",
                            "This node gives the network a packet. Not for one that it relays",
                            MakeTraceSourceAccessor(&CompactDevice::m_txTrace),
                            "ns3::Packet::TracedCallback")
            .AddTraceSource("MacRx",
                            "The network gives this node a packet",
                            MakeTraceSourceAccessor(&CompactDevice::m_rxTrace),
                            "ns3::Packet::TracedCallback");
    return tid;
}

CompactDevice::CompactDevice() = default;
CompactDevice::~CompactDevice() = default;

void
CompactDevice::Attach(Ptr<CompactChannel> channel, uint16_t station)
{
    m_channel = channel;
    m_station = station;
    channel->NoteAddress(station, m_address);
}

void
CompactDevice::DoDispose()
{
    m_channel = nullptr;
    m_node = nullptr;
    m_receive.Nullify();
    m_sniff.Nullify();
    NetDevice::DoDispose();
}

bool
CompactDevice::Send(Ptr<Packet> packet, const Address& to, uint16_t protocol)
{
    m_txTrace(packet);
    return m_channel && m_channel->Send(m_station, packet, Mac48Address::ConvertFrom(to), protocol);
}

void
CompactDevice::Receive(Ptr<Packet> packet, uint16_t protocol, Mac48Address from, Mac48Address to)
{
    m_rxTrace(packet);
    if (!m_sniff.IsNull())
    {
        const PacketType type = to.IsBroadcast() ? PACKET_BROADCAST
                                : to.IsGroup()   ? PACKET_MULTICAST
                                                 : PACKET_HOST;
        m_sniff(this, packet, protocol, from, to, type);
    }
    m_receive(this, packet, protocol, from);
}

bool
CompactDevice::SendFrom(Ptr<Packet>, const Address&, const Address&, uint16_t)
{
    return false;
}

bool
CompactDevice::SupportsSendFrom() const
{
    return false;
}

void
CompactDevice::SetIfIndex(uint32_t index)
{
    m_index = index;
}

uint32_t
CompactDevice::GetIfIndex() const
{
    return m_index;
}

Ptr<Channel>
CompactDevice::GetChannel() const
{
    return m_channel;
}

void
CompactDevice::SetAddress(Address address)
{
    m_address = Mac48Address::ConvertFrom(address);
    if (m_channel)
    {
        m_channel->NoteAddress(m_station, m_address);
    }
}

Address
CompactDevice::GetAddress() const
{
    return m_address;
}

bool
CompactDevice::SetMtu(uint16_t mtu)
{
    m_mtu = mtu <= MAX_MTU ? mtu : m_mtu;
    return m_mtu == mtu;
}

uint16_t
CompactDevice::GetMtu() const
{
    return m_mtu;
}

bool
CompactDevice::IsLinkUp() const
{
    return true;
}

void
CompactDevice::AddLinkChangeCallback(Callback<void>)
{
    // The link is always up.
}

bool
CompactDevice::IsBroadcast() const
{
    return true;
}

Address
CompactDevice::GetBroadcast() const
{
    return Mac48Address::GetBroadcast();
}

bool
CompactDevice::IsMulticast() const
{
    return true;
}

Address
CompactDevice::GetMulticast(Ipv4Address group) const
{
    return Mac48Address::GetMulticast(group);
}

Address
CompactDevice::GetMulticast(Ipv6Address group) const
{
    return Mac48Address::GetMulticast(group);
}

bool
CompactDevice::IsBridge() const
{
    return false;
}

bool
CompactDevice::IsPointToPoint() const
{
    return false;
}

Ptr<Node>
CompactDevice::GetNode() const
{
    return m_node;
}

void
CompactDevice::SetNode(Ptr<Node> node)
{
    m_node = node;
}

bool
CompactDevice::NeedsArp() const
{
    return true; // or IP would not name the receiver
}

void
CompactDevice::SetReceiveCallback(ReceiveCallback callback)
{
    m_receive = callback;
}

void
CompactDevice::SetPromiscReceiveCallback(PromiscReceiveCallback callback)
{
    m_sniff = callback;
}

} // namespace ns3::wt
