#include "wt-one-way-delay.h"

#include "wt-sending-time.h"

#include "ns3/channel.h"

namespace ns3::wt
{
namespace
{

/** Aggregated to a device. It gives the channel its delay as each of that device's packets starts.
 */
class OneWayDelay : public Object
{
  public:
    static TypeId GetTypeId()
    {
        static const TypeId tid =
            TypeId("ns3::wt::OneWayDelay").SetParent<Object>().SetGroupName("WirelessTransport");
        return tid;
    }

    explicit OneWayDelay(Channel* channel)
        : m_channel(channel)
    {
        channel->GetInstanceTypeId().LookupAttributeByName("Delay", &m_attribute);
        m_attribute.accessor->Get(channel, delay);
    }

    void Start(Ptr<const Packet> /* packet */)
    {
        m_attribute.accessor->Set(m_channel, delay);
    }

    TimeValue delay;

  private:
    Channel* m_channel;
    TypeId::AttributeInformation m_attribute;
};

} // namespace

void
SetOneWayDelay(Ptr<PointToPointNetDevice> transmitter, Time delay)
{
    const Ptr<Channel> channel = transmitter->GetChannel();
    for (size_t end = 0; end < channel->GetNDevices(); end++)
    {
        const Ptr<NetDevice> device = channel->GetDevice(end);
        if (!device->GetObject<OneWayDelay>())
        {
            const auto own = CreateObject<OneWayDelay>(PeekPointer(channel));
            device->AggregateObject(own);
            device->TraceConnectWithoutContext("PhyTxBegin",
                                               MakeCallback(&OneWayDelay::Start, PeekPointer(own)));
            ApplySendingTimeLast(device);
        }
    }
    transmitter->GetObject<OneWayDelay>()->delay = delay;
}

Time
GetOneWayDelay(Ptr<const PointToPointNetDevice> transmitter)
{
    if (const auto own = transmitter->GetObject<OneWayDelay>())
    {
        return own->delay.Get();
    }
    TimeValue shared;
    transmitter->GetChannel()->GetAttribute("Delay", shared);
    return shared.Get();
}

} // namespace ns3::wt
