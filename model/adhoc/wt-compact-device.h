#ifndef WT_COMPACT_DEVICE_H
#define WT_COMPACT_DEVICE_H

#include "ns3/mac48-address.h"
#include "ns3/net-device.h"
#include "ns3/traced-callback.h"

namespace ns3::wt
{

class CompactChannel;

/**
 * A node's end of a CompactChannel. To IP, every other device of the channel is one hop away. A
 * broadcast reaches only those in range. The RadioLink that is aggregated to it tells of each hop.
 */
class CompactDevice : public NetDevice
{
  public:
    static constexpr uint16_t MAX_MTU = 2296; //!< 802.11's, less LLC.

    static TypeId GetTypeId();

    /** For the channel: makes this its station of that number. */
    void Attach(Ptr<CompactChannel> channel, uint16_t station);
    /** For the channel: hands a packet up. */
    void Receive(Ptr<Packet> packet, uint16_t protocol, Mac48Address from, Mac48Address to);

    bool Send(Ptr<Packet> packet, const Address& to, uint16_t protocol) override;
    bool SendFrom(Ptr<Packet>, const Address&, const Address&, uint16_t) override;
    bool SupportsSendFrom() const override;
    void SetIfIndex(uint32_t index) override;
    uint32_t GetIfIndex() const override;
    Ptr<Channel> GetChannel() const override;
    void SetAddress(Address address) override;
    Address GetAddress() const override;
    bool SetMtu(uint16_t mtu) override;
    uint16_t GetMtu() const override;
    bool IsLinkUp() const override;
    void AddLinkChangeCallback(Callback<void>) override;
    bool IsBroadcast() const override;
    Address GetBroadcast() const override;
    bool IsMulticast() const override;
    Address GetMulticast(Ipv4Address group) const override;
    Address GetMulticast(Ipv6Address group) const override;
    bool IsBridge() const override;
    bool IsPointToPoint() const override;
    Ptr<Node> GetNode() const override;
    void SetNode(Ptr<Node> node) override;
    bool NeedsArp() const override;
    void SetReceiveCallback(ReceiveCallback callback) override;
    void SetPromiscReceiveCallback(PromiscReceiveCallback callback) override;

    CompactDevice();
    ~CompactDevice() override;

  private:
    void DoDispose() override;

    Ptr<CompactChannel> m_channel;
    Ptr<Node> m_node;
    uint16_t m_station{0};
    uint32_t m_index{0};
    uint16_t m_mtu{MAX_MTU};
    Mac48Address m_address{Mac48Address::Allocate()};
    ReceiveCallback m_receive;
    PromiscReceiveCallback m_sniff;
    TracedCallback<Ptr<const Packet>> m_txTrace;
    TracedCallback<Ptr<const Packet>> m_rxTrace;
};

} // namespace ns3::wt

#endif
