#ifndef WT_RADIO_LINK_H
#define WT_RADIO_LINK_H

#include "wt-interface-queue.h"

#include "ns3/data-rate.h"
#include "ns3/ipv4-l3-protocol.h"
#include "ns3/random-variable-stream.h"

namespace ns3
{
class WifiMpdu;
class WifiNetDevice;
} // namespace ns3

namespace ns3::wt
{

class RetryManager;

/**
 * What lies between a radio's MAC and IP: the interface queue, added packet errors, and the news
 * of drops and broken links. RadioHelper aggregates one to each device.
 */
class RadioLink : public Object
{
  public:
    enum class Cause
    {
        QUEUE,
        RETRY_LIMIT,
        NO_ROUTE, //!< Also a packet that waited for a next hop that has failed, or that looped.
        CHANNEL_ERROR
    };

    /** `payload` has no IP header. */
    using DropCallback = void (*)(const Ipv4Header& header, Ptr<const Packet> payload, Cause cause);
    using FailureCallback = void (*)(const Ipv4Header& header,
                                     Ptr<const Packet> payload,
                                     Mac48Address nextHop);
    using ServedCallback = void (*)(Time waited, Time served);
    /** `bytes` is the size on the air, from the IP header on. */
    using DepartureCallback = void (*)(const Ipv4Header& header,
                                       Ptr<const Packet> payload,
                                       uint32_t bytes,
                                       Time waited);
    using StrandedCallback = void (*)(const Ipv4Header& header, Ptr<const Packet> payload);
    /** `route` is a hash of the relays, and `relayedAt` the time of the first hop. */
    using ArrivalCallback = void (*)(const Ipv4Header& header,
                                     Ptr<const Packet> payload,
                                     uint64_t route,
                                     Time relayedAt);

    static TypeId GetTypeId();
    /** IsFeedback for want of the IP header: it takes what looks like a bare ACK for one. */
    static bool IsReverse(Ptr<const Packet> payload);

    /** What an IP packet takes on an idle channel: the back-off, any RTS and CTS, data and ACK. */
    static double GetExchangeSeconds(DataRate rate, uint32_t packetBytes);

    /** The device's node needs its Internet stack. */
    void Attach(Ptr<WifiNetDevice> device, Ptr<InterfaceQueue> queue, DataRate rate);
    DataRate GetRate() const;
    /** Loses packets after the MAC has acknowledged them, routing packets aside. */
    void SetLoss(double dataLoss, double ackLoss);
    int64_t AssignStreams(int64_t stream);
    /** Null on the compact radio. */
    Ptr<InterfaceQueue> GetQueue() const;

    /** For a device that queues, loses and relays packets itself, and reports as follows. */
    void AttachBelowIp(Ptr<NetDevice> device, DataRate rate);
    void ReportDeparture(const Ipv4Header& header,
                         Ptr<const Packet> payload,
                         uint32_t bytes,
                         Time waited);
    void ReportServed(Time waited, Time served);
    void ReportFailure(const Ipv4Header& header, Ptr<const Packet> payload, Mac48Address nextHop);
    void ReportStranded(const Ipv4Header& header, Ptr<const Packet> payload);
    void ReportArrival(const Ipv4Header& header,
                       Ptr<const Packet> payload,
                       uint64_t route,
                       Time relayedAt);
    void ReportDrop(const Ipv4Header& header, Ptr<const Packet> payload, Cause cause);

  private:
    void DoDispose() override;
    void NoteDeparture(Ptr<const QueueDiscItem> item);
    void NoteQueueDrop(Ptr<const QueueDiscItem> item, const char* reason);
    void NoteAcknowledged(Ptr<const WifiMpdu>);
    void NoteRetryLimit(Ptr<const WifiMpdu> mpdu);
    bool Receive(Ptr<NetDevice> device,
                 Ptr<const Packet> packet,
                 uint16_t type,
                 const Address& from);

    Ptr<InterfaceQueue> m_queue;
    RetryManager* m_manager{nullptr};
    DataRate m_rate;
    Time m_departedAt;
    Time m_waited;
    double m_dataLoss{0};
    double m_ackLoss{0};
    Ptr<UniformRandomVariable> m_random{CreateObject<UniformRandomVariable>()};
    TracedCallback<const Ipv4Header&, Ptr<const Packet>, Cause> m_dropTrace;
    TracedCallback<const Ipv4Header&, Ptr<const Packet>, Mac48Address> m_failureTrace;
    TracedCallback<Time, Time> m_servedTrace;
    TracedCallback<const Ipv4Header&, Ptr<const Packet>, uint32_t, Time> m_departureTrace;
    TracedCallback<const Ipv4Header&, Ptr<const Packet>> m_strandedTrace;
    TracedCallback<const Ipv4Header&, Ptr<const Packet>, uint64_t, Time> m_arrivalTrace;
};

} // namespace ns3::wt

#endif
