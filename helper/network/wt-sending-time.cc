#include "wt-sending-time.h"

#include "ns3/channel.h"

namespace ns3::wt
{
namespace
{

/**
 * Aggregated to a device. No whole rate gives every time exactly, so the difference from the rate's
 * time goes into the device's gap and, for that frame alone, into the channel's delay.
 */
class SendingTime : public Object
{
  public:
    static TypeId GetTypeId()
    {
        static const TypeId tid =
            TypeId("ns3::wt::SendingTime").SetParent<Object>().SetGroupName("WirelessTransport");
        return tid;
    }

    explicit SendingTime(PointToPointNetDevice* device)
        : m_device(device),
          m_channel(PeekPointer(device->GetChannel()))
    {
        NS_ABORT_MSG_UNLESS(m_channel, "The device must be attached to its channel");
        device->GetInstanceTypeId().LookupAttributeByName("DataRate", &m_rate);
        m_channel->GetInstanceTypeId().LookupAttributeByName("Delay", &m_delay);
        m_channel->TraceConnectWithoutContext("TxRxPointToPoint",
                                              MakeCallback(&SendingTime::RestoreDelay, this));
    }

    void ConnectLast()
    {
        const auto start = MakeCallback(&SendingTime::Start, this);
        m_device->TraceDisconnectWithoutContext("PhyTxBegin", start);
        m_device->TraceConnectWithoutContext("PhyTxBegin", start);
    }

    std::function<Time(uint32_t)> timeOf;

  private:
    void Start(Ptr<const Packet> frame)
    {
        DataRateValue rate;
        m_rate.accessor->Get(m_device, rate);
        const uint32_t bytes = frame->GetSize();
        const Time difference = timeOf(bytes) - rate.Get().CalculateBytesTxTime(bytes);
        m_device->SetInterframeGap(difference);
        m_delay.accessor->Get(m_channel, m_ownDelay);
        m_delay.accessor->Set(m_channel, TimeValue(m_ownDelay.Get() + difference));
    }

    void RestoreDelay(Ptr<const Packet>, Ptr<NetDevice> sender, Ptr<NetDevice>, Time, Time)
    {
        if (PeekPointer(sender) == m_device)
        {
            m_delay.accessor->Set(m_channel, m_ownDelay);
        }
    }

    PointToPointNetDevice* m_device;
    Channel* m_channel;
    TypeId::AttributeInformation m_rate;
    TypeId::AttributeInformation m_delay;
    TimeValue m_ownDelay;
};

} // namespace

void
SetSendingTime(Ptr<PointToPointNetDevice> transmitter, std::function<Time(uint32_t)> timeOf)
{
    if (!transmitter->GetObject<SendingTime>())
    {
        transmitter->AggregateObject(CreateObject<SendingTime>(PeekPointer(transmitter)));
    }
    transmitter->GetObject<SendingTime>()->timeOf = std::move(timeOf);
    ApplySendingTimeLast(transmitter);
}

void
ApplySendingTimeLast(Ptr<NetDevice> transmitter)
{
    if (const auto own = transmitter->GetObject<SendingTime>())
    {
        own->ConnectLast();
    }
}

} // namespace ns3::wt
